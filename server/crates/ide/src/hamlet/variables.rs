//! The variables that control lines bind, and those that a template needs from Haskell.

use offside_markup::hamlet::{Occurrence, Role, Variables, code_of};
use offside_markup::{Block, Template};

use crate::markdown::{code, shortened};
use crate::{Context, Hover, Lens, Rename, Target, TextEdit};
use offside_base::haskell::is_variable_name;

/// How many characters of names a lens shows.
const MAX_LENS_CHARS: usize = 200;

/// The variable at `offset`: its block, all of that block's, and its index among them.
fn variable_at(cx: Context<'_>, offset: usize) -> Option<(&Block, Variables<'_>, usize)> {
    let block = cx.document.block_at(offset).filter(|block| block.dialect().is_hamlet())?;
    // Resolving a whole template is spared where there is no code.
    let at = block.root().path_to(offset.saturating_sub(1)).pop()?;
    code_of(at).iter().find(|code| (code.start..=code.range().end).contains(&offset))?;
    let variables = Variables::of(block.root(), block.dialect());
    let index = variables.index_at(offset)?;
    Some((block, variables, index))
}

pub(super) fn hover(cx: Context, offset: usize) -> Option<Hover> {
    let (block, variables, index) = variable_at(cx, offset)?;
    let found = &variables.occurrences[index];
    let origin = match variables.binder_of(index) {
        Some(binder) => {
            let start = variables.occurrences[binder].range.start;
            let line = shortened(block.root().path_to(start).pop()?.text().trim_end(), 120);
            format!("is bound in line {} by {}", cx.document.line_of(start) + 1, code(&line))
        }
        None if found.role == (Role::Free { under_wildcard: true }) => {
            "is a field that `{..}` binds, or comes from the Haskell scope".into()
        }
        None => "comes from the Haskell scope".into(),
    };
    Some(Hover { range: found.range.clone(), markdown: format!("{} {origin}", code(found.name)) })
}

pub(super) fn definition(cx: Context, offset: usize) -> Option<Target> {
    let (_, variables, index) = variable_at(cx, offset)?;
    Some(Target::Here(variables.occurrences[variables.binder_of(index)?].range.clone()))
}

pub(super) fn references(cx: Context, offset: usize, with_binder: bool) -> Option<Vec<Target>> {
    let (_, variables, index) = variable_at(cx, offset)?;
    let is_wanted = |it: &&Occurrence| with_binder || !matches!(it.role, Role::Binder { .. });
    let wanted = variables.same_as(index).filter(is_wanted);
    Some(wanted.map(|it| Target::Here(it.range.clone())).collect())
}

pub(super) fn occurrences(cx: Context, offset: usize) -> Option<Rename> {
    let (_, variables, index) = variable_at(cx, offset)?;
    let occurrences = variables.same_as(index).map(|it| it.range.clone()).collect();
    Some(Rename { range: variables.occurrences[index].range.clone(), occurrences })
}

pub(super) fn rename(cx: Context, found: &Rename, new_name: &str) -> Result<Vec<TextEdit>, String> {
    let (block, variables, index) =
        variable_at(cx, found.range.start).ok_or("no variable is here")?;
    let name = variables.occurrences[index].name;
    if variables.binder_of(index).is_none() {
        return Err(format!("`{name}` comes from the Haskell scope; rename it there"));
    }
    if !is_variable_name(new_name) {
        return Err(format!("{new_name:?} is not a valid name for a Haskell variable"));
    }
    if variables.is_incomplete {
        return Err("mend the template's errors first: a use could be missed".into());
    }
    let edit = |it: &Occurrence| match it.role {
        Role::Binder { is_pun: true } => {
            TextEdit::replace(it.range.clone(), format!("{name} = {new_name}"))
        }
        _ => TextEdit::replace(it.range.clone(), new_name),
    };
    let edits: Vec<_> = variables.same_as(index).map(edit).collect();

    let mut text = cx.document.slice(0..block.body.end);
    text = TextEdit::apply_all(&text, &edits);
    let renamed = Template::parse(&text[block.body.start..], block.dialect());
    let after = Variables::of(renamed.root_at(0), block.dialect());
    let binders =
        |all: &Variables| Vec::from_iter((0..all.occurrences.len()).map(|i| all.binder_of(i)));
    if binders(&after) != binders(&variables) {
        return Err(format!(
            "`{new_name}` is in use here, and a variable would change its meaning"
        ));
    }
    Ok(edits)
}

/// A template's free variables.
#[derive(Default)]
pub(crate) struct Needs<'a> {
    pub values: Vec<&'a str>,
    pub functions: Vec<&'a str>,
    /// A `{..}` around them may bind them.
    pub perhaps: Vec<&'a str>,
}

impl<'a> Needs<'a> {
    pub(crate) fn of(block: &'a Block) -> Needs<'a> {
        let (variables, mut needs) =
            (Variables::of(block.root(), block.dialect()), Needs::default());
        for free in variables.free().into_iter().filter(|free| is_variable_name(free.name)) {
            let list = match free.role {
                Role::Free { under_wildcard: true } => &mut needs.perhaps,
                _ if free.is_function => &mut needs.functions,
                _ => &mut needs.values,
            };
            list.push(free.name);
        }
        needs
    }

    /// On one line; `None` if nothing is needed.
    pub(crate) fn summary(&self) -> Option<String> {
        let lists = [
            ("needs", &self.values),
            ("calls", &self.functions),
            ("fields or free:", &self.perhaps),
        ];
        let filled = lists.into_iter().filter(|(_, names)| !names.is_empty());
        let parts: Vec<_> =
            filled.map(|(label, names)| format!("{label} {}", names.join(", "))).collect();
        (!parts.is_empty()).then(|| parts.join(" · "))
    }
}

pub(super) fn lenses(cx: Context) -> Vec<Lens> {
    let lens = |block: &Block| {
        let title = shortened(&Needs::of(block).summary()?, MAX_LENS_CHARS);
        Some(Lens { range: block.opener.clone(), title, command: None })
    };
    cx.document
        .blocks()
        .iter()
        .filter(|block| block.dialect().is_hamlet())
        .filter_map(lens)
        .collect()
}

#[cfg(test)]
mod tests {
    use offside_fixture::Fixture;

    fn renamed(text: &str, new_name: &str) -> Result<String, String> {
        let fixture = Fixture::new("a.hamlet", text);
        let edits = crate::rename(fixture.cx(), fixture.offset(), new_name).unwrap()?;
        Ok(fixture.after(&edits))
    }

    #[test]
    fn a_rename_keeps_to_its_scope() {
        let text = "$forall x <- x\n        |\n  <p :x:.a *{x}>x <b title=#{f x}>\n  $with x <- x\n    #{x}\n#{x}";
        let after =
            "$forall y <- x\n  <p :y:.a *{y}>x <b title=#{f y}>\n  $with x <- y\n    #{x}\n#{x}";
        assert_eq!(renamed(text, "y").unwrap(), after);
        assert_eq!(renamed("$of R{a}\n  #{(a)}\n     |", "b").unwrap(), "$of R{a = b}\n  #{(b)}\n");
    }

    #[test]
    fn a_rename_that_would_change_the_meaning_is_refused() {
        let text = "$forall x <- xs\n        |\n  $with z <- 1\n    #{f x}";
        for (new_name, why) in
            [("f", "in use"), ("z", "in use"), ("Y", "not a valid"), ("of", "not a valid")]
        {
            assert!(renamed(text, new_name).unwrap_err().contains(why), "{new_name}");
        }
        assert!(renamed("#{x}\n  |", "y").unwrap_err().contains("Haskell scope"));
        assert!(renamed("$with x <- a\n      |\n  #{x+1}", "y").unwrap_err().contains("errors"));
    }

    #[test]
    fn the_lens_lists_what_each_quote_needs() {
        let text =
            "a = [hamlet|<p>|]\nb = [hamlet|\n  $with R{..} <- f r\n    #{w} #{r}\n  @{HomeR k}|]";
        let lenses = crate::lenses(Fixture::new("a.hs", text).cx());
        let shown: Vec<_> = lenses.iter().map(|lens| (lens.range.start, &*lens.title)).collect();
        assert_eq!(shown, [(22, "needs r, k · calls f · fields or free: w")]);
    }
}
