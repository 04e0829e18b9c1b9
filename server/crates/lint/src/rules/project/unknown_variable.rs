use offside_markup::hamlet::{Role, Variables};
use offside_project::library;
use offside_project::template::Name;
use offside_project::{Binding, View};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::names::{Certainty, TemplateNames, Unknown};
use crate::check::Report;
use crate::rules::rule;

rule! {
    /// A variable is bound nowhere, and is a near miss of one that is in scope.
    ///
    /// ## Why
    ///
    /// A template sees the Haskell scope of the splice that loads it. GHC rejects a misspelt name,
    /// but reports only that splice.
    ///
    /// Any name may come from a library, so one that resembles nothing in scope is not reported. Nor
    /// is one that other Haskell code of the project uses, or one that a `{..}` pattern may bind.
    ///
    /// ## Bad
    ///
    /// ```text
    /// $forall loaf <- loaves
    ///   <li>#{laof}
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// $forall loaf <- loaves
    ///   <li>#{loaf}
    /// ```
    pub(crate) static RULE = "unknown-variable", Warning;
}

/// Checks the templates of one document, and remembers what they have in common.
#[derive(Default)]
pub(crate) struct Checker {
    top_level: Option<FxHashSet<SmolStr>>,
    /// The start of the template that was checked last, and the names that it or its splices bind.
    local: Option<(usize, FxHashSet<SmolStr>)>,
    /// The names that are known to be correct, or to resemble nothing, in that template.
    accepted: FxHashSet<SmolStr>,
    is_used_in_haskell: FxHashMap<SmolStr, bool>,
}

impl Checker {
    pub(crate) fn check(&mut self, template: &TemplateNames, name: &Name, report: &mut Report) {
        let view = &template.view;
        if name.qualifier.is_some() || name.is_under_wildcard || !view.has_scope() {
            return;
        }
        let start = template.block.range.start;
        if self.local.as_ref().is_none_or(|(checked, _)| *checked != start) {
            self.local = Some((start, local_names(template)));
            self.accepted.clear();
        }
        if self.accepted.contains(&name.text) {
            return;
        }
        match self.judge(view, &name.text) {
            Some(unknown) => _ = unknown.report(&RULE, "variable", name, report),
            None => _ = self.accepted.insert(name.text.clone()),
        }
    }

    fn judge(&mut self, view: &View, name: &SmolStr) -> Option<Unknown> {
        let (_, local) = self.local.as_ref()?;
        if local.contains(name) || library::has_value(name) {
            return None;
        }
        let top_level = self.top_level.get_or_insert_with(|| names_of(view.top_level_bindings()));
        if top_level.contains(name) {
            return None;
        }
        let unknown = near_miss_in(name, local).or_else(|| near_miss_in(name, top_level))?;
        let is_used = self
            .is_used_in_haskell
            .entry(name.clone())
            .or_insert_with(|| view.index().is_used_in_haskell(name));
        if *is_used || view.has_unknown_wildcard() || view.static_file(name).is_some() {
            return None;
        }
        Some(unknown)
    }
}

/// Returns the names that the template binds anywhere, and those that are bound around its splices.
fn local_names(template: &TemplateNames) -> FxHashSet<SmolStr> {
    let mut names = names_of(template.view.local_bindings());
    let variables = Variables::of(template.block.root(), template.block.dialect());
    let binders = variables.occurrences.iter().filter(|it| matches!(it.role, Role::Binder { .. }));
    names.extend(binders.map(|binder| binder.name.into()));
    names
}

fn names_of(bindings: Vec<Binding>) -> FxHashSet<SmolStr> {
    let names = bindings.into_iter().map(|binding| binding.name);
    names.filter(|name| !name.starts_with(char::is_uppercase)).collect()
}

fn near_miss_in(name: &str, known: &FxHashSet<SmolStr>) -> Option<Unknown> {
    Unknown::judge(name, Certainty::MayBeInLibrary, known.iter().map(SmolStr::as_str))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::project::{check, quiet};

    #[test]
    fn a_near_miss_of_a_binder_a_field_or_a_loop_variable_is_reported() {
        check(
            &[
                "//- templates/home.hamlet\n#{onwer} #{appStatc app}\n",
                "//- src/A.hs\na loaves = [shamlet|\n$forall loaf <- loaves\n  #{laof}\n|]\n",
                "//- src/B.hs\nb = do\n  owners <- load\n  pure ()\n//- templates/home.hamlet\n#{owners}\n",
            ],
            expect![[r#"
                warning unknown-variable "onwer": unknown variable `onwer`; did you mean `owner`?
                  Change to `owner`: "//- templates/home.hamlet\n#{owner} #{appStatc app}\n"
                warning unknown-variable "appStatc": unknown variable `appStatc`; did you mean `appStatic`?
                  Change to `appStatic`: "//- templates/home.hamlet\n#{onwer} #{appStatic app}\n"
                warning unknown-variable "laof": unknown variable `laof`; did you mean `loaf`?
                  Change to `loaf`: "//- src/A.hs\na loaves = [shamlet|\n$forall loaf <- loaves\n  #{loaf}\n|]\n"
                warning unknown-variable "owners": unknown variable `owners`; did you mean `owner`?
                  Change to `owner`: "//- templates/home.hamlet\n#{owner}\n"
            "#]],
        );
    }

    #[test]
    fn names_that_may_exist_are_left_alone() {
        quiet(&[
            "//- templates/home.hamlet\n#{owner} #{formatTime now} #{Text.owned}\n",
            "//- src/A.hs\na note = [shamlet|#{not note}|]\n",
            "//- src/B.hs\nb = owners db\n//- templates/home.hamlet\n#{owners}\n",
            "//- src/A.hs\na owner Config{..} = [shamlet|#{owners}|]\n",
            "//- templates/home.hamlet\n$with Config{..} <- owner\n  #{owners}\n",
        ]);
    }
}
