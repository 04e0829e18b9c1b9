//! Tests that no input makes the Haskell reader panic, overflow or crawl.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::haskell::{Module, identifiers, scope_at};

const WORDS: &str = "a é Jar M. 1 ' \" \"x\" \\ ` ( ) [ ] { } , ; | = -> <- :: ∷ @ ! # .. $ $( -- {- -} \
    [q| [hamlet| [persistLowerCase| |] do mdo rec let in where case of if then else module import \
    data class instance foreign pattern mkYesod mkMessage parseRoutesFile persistFileWith \u{feff}";

fn code() -> impl Strategy<Value = String> {
    let word = select(WORDS.split(' ').collect::<Vec<_>>());
    let space = select(&["", " ", " ", " ", "\n", "\r\n  ", "\n\t", "\r"][..]);
    prop::collection::vec((word, space), 0..40)
        .prop_map(|pairs| pairs.into_iter().flat_map(|(word, space)| [word, space]).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1000, ..ProptestConfig::default() })]

    #[test]
    fn any_text_yields_valid_ranges(text in code()) {
        let module = Module::parse(&text);
        for definition in module.definitions {
            prop_assert!(text.get(definition.range).is_some_and(|name| !name.is_empty()));
            prop_assert!(definition.signature.is_none_or(|range| text.get(range).is_some()));
        }
        for splice in module.splices {
            prop_assert!(text[..splice.range.start].ends_with('"'));
            prop_assert!(text[splice.range.end..].starts_with('"'));
        }
        for (range, name) in identifiers(&text) {
            prop_assert_eq!(&text[range], name);
        }
        for offset in (0..text.len() + 5).step_by(5) {
            for binder in scope_at(&text, offset).binders {
                prop_assert!(text.get(binder.range).is_some_and(|name| !name.is_empty()));
                prop_assert!(binder.signature.is_none_or(|range| text.get(range).is_some()));
            }
        }
    }
}

#[test]
fn long_repetitions_leave_the_next_declaration_intact() {
    for piece in [
        "(",
        "$(f ",
        "do ",
        "let a = ",
        "\\a -> ",
        "[x|x<-y]",
        "do a;",
        "mkYesod $ ",
        "persistFileWith $ ",
        "[q|\nb = ",
        "[hamlet|\nb = ",
    ] {
        let text = format!("a = $({}x\nlast p = [hamlet|<p>|]", piece.repeat(3_000));
        assert_eq!(Module::parse(&text).definitions.last().unwrap().name, "last", "{piece}");
        let binders = scope_at(&text, text.find("x\nlast").unwrap()).binders;
        assert!(binders.iter().all(|binder| binder.name == "a"), "{piece}");
        assert_eq!(scope_at(&text, text.len() - 1).binders[0].name, "p", "{piece}");
    }
}
