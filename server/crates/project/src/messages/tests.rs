use offside_markup::hamlet::{Form, Refusal};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Map, Value, json};

use super::MessageErrorKind::*;
use super::*;

/// Evaluates the few functions that the recorded cases use, with their values for parameters.
fn evaluate(expression: &Expression, parameters: &[Parameter]) -> String {
    let arguments = match &expression.form {
        Form::Number(number) => return number.to_string(),
        Form::Name(name) | Form::Enclosed(name) => {
            let parameter = parameters.iter().find(|parameter| parameter.name == *name).unwrap();
            let is_int = parameter.type_name.as_deref() == Some("Int");
            return if is_int { "7".into() } else { format!("<{name}>") };
        }
        Form::Apply(arguments) => arguments,
        other => panic!("cannot evaluate {other:?}"),
    };
    let values = arguments[1..].iter().map(|argument| evaluate(argument, parameters));
    match &arguments[0].form {
        Form::Name("show") => values.collect(),
        Form::Name("T.toUpper") => values.collect::<String>().to_uppercase(),
        Form::Operator("+") => values.map(|it| it.parse::<i32>().unwrap()).sum::<i32>().to_string(),
        other => panic!("cannot apply {other:?}"),
    }
}

fn render(text: &str, message: &Message, parameters: &[Parameter]) -> String {
    let mut rendered = String::new();
    let mut interpolations = message.interpolations.iter();
    for range in message.literals() {
        let literal = &text[range];
        let Some(interpolation) = interpolations.next() else {
            return rendered + &literal.strip_suffix('#').unwrap_or(literal).replace("#\\", "#");
        };
        rendered += &literal.replace("#\\", "#");
        rendered += &evaluate(&interpolation.expression(text).unwrap(), parameters);
    }
    unreachable!("a message ends with a literal")
}

/// The rules' tests have the rejected cases, most of which need several files to be compared.
#[test]
fn accepted_recorded_cases_agree() {
    for case in offside_cases::messages().iter().filter(|case| case["outcome"] == "ok") {
        let mut files = Vec::new();
        for (path, text) in case["files"].as_object().unwrap() {
            let Some(stem) = path.strip_suffix(".msg") else { continue };
            let text = text.as_str().unwrap();
            files.push((stem.split('/').next().unwrap(), text, MessageFile::parse(text)));
        }
        assert!(files.iter().all(|(_, _, file)| !file.has_errors()), "{}", case["name"]);
        let mut actual = Vec::new();
        for (_, main_text, main) in files.iter().filter(|(language, ..)| *language == "en") {
            for message in &main.messages {
                let parameters = &message.parameters;
                let mut texts = Map::new();
                for (language, text, file) in &files {
                    let fallback = render(main_text, message, parameters);
                    let entry = texts.entry(*language).or_insert(fallback.into());
                    if let Some(translation) = file.get(&message.name) {
                        *entry = render(text, translation, parameters).into();
                    }
                }
                actual.push(json!({
                    "name": format!("Msg{}", message.name),
                    "parameters": Value::from_iter(parameters.iter().map(|it| it.name.as_str())),
                    "types": Value::from_iter(parameters.iter().map(|it| it.type_name.as_deref())),
                    "text": texts,
                }));
            }
        }
        // The order of a folder's files is the file system's.
        let mut expected = case["messages"].as_array().unwrap().clone();
        expected.sort_by_key(|message| message["name"].to_string());
        actual.sort_by_key(|message| message["name"].to_string());
        assert_eq!(actual, expected, "{}", case["name"]);
    }
}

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
