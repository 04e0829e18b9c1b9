use offside_markup::hamlet::Refusal;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::MessageErrorKind::*;
use super::*;

#[test]
fn an_error_covers_its_cause() {
    for (text, kind, covered) in [
        ("\u{feff}Hello: Hi", ByteOrderMark, "\u{feff}"),
        ("-- note: old", ForeignComment, "-- note: old"),
        (" Hello Hi\r\n", MissingColon, "Hello Hi"),
        (": Hi", MissingName, ":"),
        ("Log-in: Hi", InvalidName, "Log-in"),
        ("A: a\nA: b", DuplicateMessage { first: 0..1 }, "A"),
        ("A b-c@Text: a", InvalidParameter, "b-c@Text"),
        ("A who @ Text: a", SpacedAt, " @ "),
        ("A who@ Text: a", SpacedAt, "@ "),
        ("A who@[Text]: a", InvalidType, "@[Text]"),
        ("A who@Text Who@Text: a", DuplicateParameter, "Who"),
        ("A who@Text: é #{who", Interpolation(Refusal::UnclosedInterpolation), "#{who"),
        ("A who@Text: #{f [who] who}", HiddenParameter, "who"),
        ("A who@Text: #{whom}", MisspeltParameter { parameter: 2..5 }, "whom"),
    ] {
        let errors = MessageFile::parse(text).errors;
        let found: Vec<_> = errors.into_iter().map(|it| (it.kind, &text[it.range])).collect();
        assert_eq!(found, [(kind, covered)], "{text:?}");
    }
}

#[test]
fn a_broken_file_keeps_its_other_lines() {
    let text = "broken\n# note\n  Stock n@Int: #{show n} of #{f \"}\"}: left \r\n";
    let file = MessageFile::parse(text);
    let message = file.get("Stock").unwrap();
    assert_eq!(file.errors.len(), 1);
    assert_eq!(&text[message.head()], "Stock n@Int");
    assert_eq!(Vec::from_iter(message.literals().map(|it| &text[it])), ["", " of ", ": left"]);
    assert_eq!(message.parameters[0].uses.len(), 1);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_has_valid_ranges(text in "([#@:{}()\\[\\]\"\\\\ \t\r\né\u{feff},]|a|A a@T: |#\\{){0,40}") {
        let file = MessageFile::parse(&text);
        let mut ranges = Vec::from_iter(file.errors.iter().map(|error| error.range.clone()));
        for message in &file.messages {
            ranges.push(message.head());
            ranges.extend(message.literals());
            ranges.extend(message.parameters.iter().flat_map(|parameter| parameter.uses.clone()));
        }
        prop_assert!(ranges.into_iter().all(|range| text.get(range).is_some()));
    }
}
