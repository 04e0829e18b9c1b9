//! The variables that a template needs from the Haskell scope.

use offside_base::haskell::is_variable_name;
use offside_markup::Block;
use offside_markup::hamlet::{Role, Variables};
use offside_text::display::truncate;

use crate::data::Lens;

const MAX_LENS_CHARS: usize = 200;

#[derive(Default)]
pub(crate) struct FreeVariables<'a> {
    pub values: Vec<&'a str>,
    pub functions: Vec<&'a str>,
    /// An enclosing `{..}` pattern may bind these as record fields.
    pub possible_fields: Vec<&'a str>,
}

impl<'a> FreeVariables<'a> {
    pub(crate) fn of(block: &'a Block) -> Self {
        let variables = Variables::of(block.root(), block.dialect());
        let mut free = FreeVariables::default();
        for variable in variables.free().into_iter().filter(|it| is_variable_name(it.name)) {
            let list = match variable.role {
                Role::Free { under_wildcard: true } => &mut free.possible_fields,
                _ if variable.is_function => &mut free.functions,
                _ => &mut free.values,
            };
            list.push(variable.name);
        }
        free
    }

    /// Lists them on one line, or returns `None` if there are none.
    pub(crate) fn summary(&self) -> Option<String> {
        let mut parts = Vec::new();
        for (label, names) in [
            ("needs", &self.values),
            ("calls", &self.functions),
            ("fields or free:", &self.possible_fields),
        ] {
            if !names.is_empty() {
                parts.push(format!("{label} {}", names.join(", ")));
            }
        }
        if parts.is_empty() { None } else { Some(parts.join(" · ")) }
    }
}

pub(super) fn lens(block: &Block) -> Option<Lens> {
    let title = truncate(&FreeVariables::of(block).summary()?, MAX_LENS_CHARS);
    Some(Lens { range: block.opener.clone(), title, command: None })
}

#[cfg(test)]
mod tests {
    use offside_fixture::Fixture;

    #[test]
    fn the_lens_lists_what_each_quote_needs() {
        let text =
            "a = [hamlet|<p>|]\nb = [hamlet|\n  $with R{..} <- f r\n    #{w} #{r}\n  @{HomeR k}|]";
        let lenses = crate::lenses(Fixture::new("a.hs", text).cx());
        let shown: Vec<_> = lenses.iter().map(|lens| (lens.range.start, &*lens.title)).collect();
        assert_eq!(shown, [(22, "needs r, k · calls f · fields or free: w")]);
    }
}
