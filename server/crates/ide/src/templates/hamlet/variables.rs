//! Hovers, navigation and renaming for Hamlet's variables.

use offside_base::haskell::is_variable_name;
use offside_base::{Context, Target};
use offside_markup::hamlet::{Occurrence, Role, Variables, code_of};
use offside_markup::{Block, Template};
use offside_text::display::truncate;
use offside_text::edit::TextEdit;
use offside_text::markdown::code;

use super::hamlet_block_at;
use crate::data::{Hover, Rename};
use crate::rename::RenameError;
use crate::templates::locate::touches_offset;

const MAX_BINDING_LINE_CHARS: usize = 120;

struct VariableAtCursor<'a> {
    block: &'a Block,
    /// All variables of the block.
    variables: Variables<'a>,
    index: usize,
}

impl<'a> VariableAtCursor<'a> {
    fn find(cx: Context<'a>, offset: usize) -> Option<Self> {
        let block = hamlet_block_at(cx, offset)?;
        // Resolving the whole template is slow, and pointless if the cursor is not in code.
        let at = block.root().path_to(offset.saturating_sub(1)).pop()?;
        if !code_of(at).iter().any(|code| touches_offset(&code.range(), offset)) {
            return None;
        }
        let variables = Variables::of(block.root(), block.dialect());
        let index = variables.index_at(offset)?;
        Some(VariableAtCursor { block, variables, index })
    }

    fn occurrence(&self) -> &Occurrence<'a> {
        &self.variables.occurrences[self.index]
    }

    /// Returns `None` for a free variable.
    fn binder(&self) -> Option<&Occurrence<'a>> {
        Some(&self.variables.occurrences[self.variables.binder_of(self.index)?])
    }

    fn all_occurrences(&self) -> impl Iterator<Item = &Occurrence<'a>> {
        self.variables.same_as(self.index)
    }
}

pub(super) fn hover(cx: Context, offset: usize) -> Option<Hover> {
    let variable = VariableAtCursor::find(cx, offset)?;
    let occurrence = variable.occurrence();
    let origin = match variable.binder() {
        Some(binder) => {
            let line_number = cx.document.line_of(binder.range.start) + 1;
            let line = variable.block.root().path_to(binder.range.start).pop()?;
            let line = truncate(line.text().trim_end(), MAX_BINDING_LINE_CHARS);
            format!("is bound on line {line_number} by {}", code(&line))
        }
        None if occurrence.role == (Role::Free { under_wildcard: true }) => {
            "is a field that `{..}` binds, or comes from the Haskell scope".into()
        }
        None => "comes from the Haskell scope".into(),
    };
    let markdown = format!("{} {origin}", code(occurrence.name));
    Some(Hover { range: occurrence.range.clone(), markdown })
}

pub(super) fn definition(cx: Context, offset: usize) -> Option<Target> {
    Some(Target::Here(VariableAtCursor::find(cx, offset)?.binder()?.range.clone()))
}

pub(super) fn references(cx: Context, offset: usize, with_binder: bool) -> Option<Vec<Target>> {
    let variable = VariableAtCursor::find(cx, offset)?;
    let references = variable
        .all_occurrences()
        .filter(|it| with_binder || !matches!(it.role, Role::Binder { .. }))
        .map(|it| Target::Here(it.range.clone()));
    Some(references.collect())
}

pub(super) fn occurrences(cx: Context, offset: usize) -> Option<Rename> {
    let variable = VariableAtCursor::find(cx, offset)?;
    let occurrences = variable.all_occurrences().map(|it| it.range.clone()).collect();
    Some(Rename { range: variable.occurrence().range.clone(), occurrences })
}

pub(super) fn rename(
    cx: Context,
    found: &Rename,
    new_name: &str,
) -> Result<Vec<TextEdit>, RenameError> {
    let variable =
        VariableAtCursor::find(cx, found.range.start).ok_or(RenameError::NothingToRename)?;
    if variable.binder().is_none() {
        return Err(RenameError::DefinedInHaskell(variable.occurrence().name.to_owned()));
    }
    if !is_variable_name(new_name) {
        return Err(RenameError::InvalidHaskellVariable(new_name.to_owned()));
    }
    if variable.variables.is_incomplete {
        return Err(RenameError::TemplateHasErrors);
    }
    let edits: Vec<_> = variable.all_occurrences().map(|it| rename_edit(it, new_name)).collect();
    if !keeps_bindings(cx, &variable, &edits) {
        return Err(RenameError::ChangesBinding(new_name.to_owned()));
    }
    Ok(edits)
}

fn rename_edit(occurrence: &Occurrence, new_name: &str) -> TextEdit {
    let text = match occurrence.role {
        // In `R{a}`, the name is also that of the field.
        Role::Binder { is_pun: true } => format!("{} = {new_name}", occurrence.name),
        _ => new_name.to_owned(),
    };
    TextEdit::replace(occurrence.range.clone(), text)
}

/// Whether every variable of the block still refers to the same binder after `edits`.
fn keeps_bindings(cx: Context, variable: &VariableAtCursor, edits: &[TextEdit]) -> bool {
    let block = variable.block;
    let text = TextEdit::apply_all(&cx.document.slice(0..block.body.end), edits);
    let edited = Template::parse(&text[block.body.start..], block.dialect());
    binders(&Variables::of(edited.root_at(0), block.dialect())) == binders(&variable.variables)
}

fn binders(variables: &Variables) -> Vec<Option<usize>> {
    (0..variables.occurrences.len()).map(|index| variables.binder_of(index)).collect()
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
    fn a_rename_that_would_change_the_meaning_is_rejected() {
        let text = "$forall x <- xs\n        |\n  $with z <- 1\n    #{f x}";
        for (new_name, why) in
            [("f", "in use"), ("z", "in use"), ("Y", "not a valid"), ("of", "not a valid")]
        {
            assert!(renamed(text, new_name).unwrap_err().contains(why), "{new_name}");
        }
        assert!(renamed("#{x}\n  |", "y").unwrap_err().contains("Haskell scope"));
        assert!(renamed("$with x <- a\n      |\n  #{x+1}", "y").unwrap_err().contains("errors"));
    }
}
