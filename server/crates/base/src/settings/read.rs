//! Reads `offside.toml` value by value, so that an invalid setting does not affect the others.

use std::ops::{Range, RangeInclusive};
use std::time::Duration;

use offside_text::spelling::{closest, did_you_mean};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::{Limits, SettingError, Settings};
use crate::codes::{CODES, unknown_code_message};
use crate::rule::Severity;

type Key<'a> = Spanned<DeString<'a>>;
type Value<'a> = Spanned<DeValue<'a>>;
type Parsed<T> = Result<T, SettingError>;
/// A key of a table, and the function that stores its value.
type Entry = (&'static str, fn(&mut Reader, &Value) -> Parsed<()>);

const TOP: &[Entry] = &[
    ("samples", |r, v| r.strings(v).map(|globs| r.settings.samples = globs)),
    ("rules", |r, v| table(v).map(|levels| r.each(levels, Reader::level))),
    ("html", |r, v| table(v).map(|html| r.entries(html, HTML))),
    ("addresses", |r, v| table(v).map(|addresses| r.each(addresses, Reader::address))),
    ("format", |r, v| table(v).map(|format| r.entries(format, FORMAT))),
    ("limits", |r, v| table(v).map(|limits| r.entries(limits, LIMITS))),
    ("yesod", |r, v| table(v).map(|yesod| r.entries(yesod, YESOD))),
];
const HTML: &[Entry] = &[
    ("elements", |r, v| r.names(v).map(|names| r.settings.html.elements = names)),
    ("attributes", |r, v| r.names(v).map(|names| r.settings.html.attributes = names)),
];
const FORMAT: &[Entry] =
    &[("indent", |r, v| number(v, 1..=8).map(|n| r.settings.format.indent = n))];
const LIMITS: &[Entry] = &[
    ("file-size", |r, v| size(v).map(|n| r.settings.limits.file_size = n)),
    ("sample-size", |r, v| size(v).map(|n| r.settings.limits.sample_size = n)),
    ("match-sample-size", |r, v| size(v).map(|n| r.settings.limits.match_sample_size = n)),
    ("nesting", |r, v| {
        number(v, 1..=Limits::DEEPEST_NESTING).map(|n| r.settings.limits.nesting = n)
    }),
    ("entity-expansion", |r, v| {
        number(v, COUNT).map(|n| r.settings.limits.entity_expansion = n as u64)
    }),
    ("entity-expansion-floor", |r, v| {
        size(v).map(|n| r.settings.limits.entity_expansion_floor = n)
    }),
    ("preview-matches", |r, v| number(v, COUNT).map(|n| r.settings.limits.preview_matches = n)),
    ("preview-time", |r, v| duration(v).map(|time| r.settings.limits.preview_time = time)),
    ("match-limit", |r, v| number(v, COUNT).map(|n| r.settings.limits.match_limit = n)),
    ("match-timeout", |r, v| duration(v).map(|time| r.settings.limits.match_timeout = time)),
    ("run-memory", |r, v| size(v).map(|n| r.settings.limits.run_memory = n)),
    ("evaluation-steps", |r, v| {
        number(v, COUNT).map(|n| r.settings.limits.evaluation_steps = n as u64)
    }),
];
const YESOD: &[Entry] = &[
    ("widget-functions", |r, v| {
        table(v).map(|functions| r.each(functions, Reader::widget_function))
    }),
    ("routes", |r, v| r.strings(v).map(|files| r.settings.yesod.route_files = files)),
    ("messages", |r, v| r.strings(v).map(|folders| r.settings.yesod.message_folders = folders)),
    ("main-language", |r, v| string(v).map(|name| r.settings.yesod.main_language = Some(name))),
    ("static", |r, v| r.strings(v).map(|folders| r.settings.yesod.static_folders = folders)),
];
const TABLES: [(&str, &[Entry]); 5] = [
    ("before the first table", TOP),
    ("under `[html]`", HTML),
    ("under `[format]`", FORMAT),
    ("under `[limits]`", LIMITS),
    ("under `[yesod]`", YESOD),
];

const COUNT: RangeInclusive<usize> = 1..=1_000_000_000;
const LEVELS: [(&str, Option<Severity>); 4] = [
    ("off", None),
    ("hint", Some(Severity::Hint)),
    ("warning", Some(Severity::Warning)),
    ("error", Some(Severity::Error)),
];

pub(super) fn settings(text: &str) -> (Settings, Vec<SettingError>) {
    let source = replace_lone_carriage_returns(text);
    let (document, syntax_errors) = DeTable::parse_recoverable(&source);
    let mut reader = Reader::default();
    for syntax_error in syntax_errors {
        let range = syntax_error.span().unwrap_or(0..0);
        let range = text.floor_char_boundary(range.start)..text.ceil_char_boundary(range.end);
        reader.errors.push(error(range, format!("invalid TOML: {}", syntax_error.message())));
    }
    reader.entries(document.get_ref(), TOP);

    // A value with a syntax error would also be reported for having the wrong type.
    reader.errors.sort_by_key(|error| error.range.start);
    reader.errors.dedup_by(|later, earlier| {
        later.range.start < earlier.range.end.max(earlier.range.start + 1)
    });
    (reader.settings, reader.errors)
}

/// TOML rejects a CR without an LF. Replacing it with an LF keeps all offsets.
fn replace_lone_carriage_returns(text: &str) -> String {
    let mut pieces = text.split('\r');
    let mut replaced = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        replaced.push(if piece.starts_with('\n') { '\r' } else { '\n' });
        replaced.push_str(piece);
    }
    replaced
}

#[derive(Default)]
struct Reader {
    settings: Settings,
    errors: Vec<SettingError>,
}

impl Reader {
    fn each(&mut self, table: &DeTable, read: impl Fn(&mut Self, &Key, &Value) -> Parsed<()>) {
        for (key, value) in table {
            if let Err(error) = read(self, key, value) {
                self.errors.push(error);
            }
        }
    }

    fn entries(&mut self, table: &DeTable, entries: &[Entry]) {
        self.each(table, |reader, key, value| {
            match entries.iter().find(|(name, _)| name == key.get_ref()) {
                Some((_, store)) => store(reader, value),
                None => Err(unknown_key(key, entries)),
            }
        });
    }

    fn level(&mut self, key: &Key, value: &Value) -> Parsed<()> {
        let Some(code) = CODES.iter().find(|code| *code == key.get_ref()) else {
            let message = misplaced(key).unwrap_or_else(|| unknown_code_message(key.get_ref()));
            return Err(error(key.span(), message));
        };
        let written = value.get_ref().as_str().unwrap_or_default();
        let Some(&(_, level)) = LEVELS.iter().find(|(name, _)| *name == written) else {
            let names = LEVELS.map(|(name, _)| name);
            let completed =
                names.into_iter().find(|name| !written.is_empty() && name.starts_with(written));
            let advice = did_you_mean(completed.or_else(|| closest(written, names)));
            return Err(error(
                value.span(),
                format!(r#"expected "off", "hint", "warning" or "error"{advice}"#),
            ));
        };
        self.settings.levels.insert(code, level);
        Ok(())
    }

    fn address(&mut self, key: &Key, value: &Value) -> Parsed<()> {
        if !["http://", "https://"].iter().any(|scheme| key.get_ref().starts_with(scheme)) {
            let message = misplaced(key).unwrap_or_else(|| {
                "expected a quoted URL that starts with `http://` or `https://`".to_owned()
            });
            return Err(error(key.span(), message));
        }
        self.settings.addresses.push((key.get_ref().to_string(), string(value)?));
        Ok(())
    }

    fn widget_function(&mut self, key: &Key, value: &Value) -> Parsed<()> {
        self.settings.yesod.widget_functions.push((key.get_ref().to_string(), string(value)?));
        Ok(())
    }

    fn strings(&mut self, value: &Value) -> Parsed<Vec<String>> {
        let items = value
            .get_ref()
            .as_array()
            .ok_or_else(|| expected(value, r#"a list such as ["a", "b"]"#))?;
        let mut strings = Vec::new();
        for item in items {
            match string(item) {
                Ok(text) => strings.push(text),
                Err(error) => self.errors.push(error),
            }
        }
        Ok(strings)
    }

    fn names(&mut self, value: &Value) -> Parsed<Vec<String>> {
        Ok(self.strings(value)?.iter().map(|name| name.to_ascii_lowercase()).collect())
    }
}

fn error(range: Range<usize>, message: String) -> SettingError {
    SettingError { range, message }
}

fn expected(value: &Value, what: &str) -> SettingError {
    error(value.span(), format!("expected {what}"))
}

/// Says where a key belongs, if another table has it.
fn misplaced(key: &Key) -> Option<String> {
    let name: &str = key.get_ref();
    if CODES.contains(&name) {
        return Some(format!("`{name}` belongs under `[rules]`"));
    }
    let (table, _) =
        TABLES.iter().find(|(_, entries)| entries.iter().any(|(known, _)| *known == name))?;
    Some(format!("`{name}` belongs {table}"))
}

fn unknown_key(key: &Key, entries: &[Entry]) -> SettingError {
    if let Some(message) = misplaced(key) {
        return error(key.span(), message);
    }
    let names: Vec<&str> = entries.iter().map(|&(name, _)| name).collect();
    let advice = match closest(key.get_ref(), names.iter().copied()) {
        None => format!("; expected one of `{}`", names.join("`, `")),
        suggestion => did_you_mean(suggestion),
    };
    error(key.span(), format!("unknown setting `{}`{advice}", key.get_ref().escape_debug()))
}

fn table<'a, 'text>(value: &'a Value<'text>) -> Parsed<&'a DeTable<'text>> {
    value
        .get_ref()
        .as_table()
        .ok_or_else(|| expected(value, "a table with a heading in square brackets"))
}

fn string(value: &Value) -> Parsed<String> {
    let text = value.get_ref().as_str().filter(|text| !text.is_empty());
    text.map(str::to_owned).ok_or_else(|| expected(value, "a non-empty string"))
}

fn integer(value: &Value) -> Option<u64> {
    let digits = value.get_ref().as_integer()?;
    u64::from_str_radix(digits.as_str(), digits.radix()).ok()
}

fn number(value: &Value, range: RangeInclusive<usize>) -> Parsed<usize> {
    let number = integer(value)
        .and_then(|number| usize::try_from(number).ok())
        .filter(|n| range.contains(n));
    number.ok_or_else(|| {
        expected(value, &format!("a whole number from {} to {}", range.start(), range.end()))
    })
}

/// Reads a positive amount in the smallest of `units`. A number without a unit is multiplied by
/// `default_factor`.
fn quantity(value: &Value, default_factor: u64, units: &[(&str, u64)]) -> Option<u64> {
    let amount = match value.get_ref() {
        DeValue::String(text) => {
            let (digits, unit) =
                text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.')?);
            let &(_, factor) =
                units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))?;
            digits.parse::<f64>().ok()? * factor as f64
        }
        DeValue::Float(digits) => digits.as_str().parse::<f64>().ok()? * default_factor as f64,
        _ => integer(value)? as f64 * default_factor as f64,
    };
    // Up to this bound a float is exact, and adding a duration to the time cannot overflow.
    (1.0..=(1u64 << 48) as f64).contains(&amount).then_some(amount as u64)
}

fn size(value: &Value) -> Parsed<u64> {
    let units = [
        ("B", 1),
        ("KiB", 1 << 10),
        ("MiB", 1 << 20),
        ("GiB", 1 << 30),
        ("kB", 1000),
        ("MB", 1_000_000),
        ("GB", 1_000_000_000),
    ];
    quantity(value, 1, &units)
        .ok_or_else(|| expected(value, r#"a size such as "64 MiB", or a number of bytes"#))
}

fn duration(value: &Value) -> Parsed<Duration> {
    quantity(value, 1000, &[("ms", 1), ("s", 1000), ("min", 60_000)])
        .map(Duration::from_millis)
        .ok_or_else(|| expected(value, r#"a time such as "500 ms", or a number of seconds"#))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn reads_every_kind_of_setting() {
        let text = "\u{feff}samples = ['data/*.xml']\r[rules]\r\nbad-setting = 'off'\n[html]\nelements = ['Icon']\n\
            attributes = ['up-*']\n[addresses]\n'https://example.org/a.xml' = 'a.xml'\n[format]\nindent = 4\n\
            [limits]\nfile-size = '1.5 KiB'\nnesting = 1_000\npreview-time = 0.5\nmatch-timeout = '2 min'";
        let (settings, errors) = Settings::parse(text);
        assert_eq!(errors, []);
        assert_eq!(settings.samples, ["data/*.xml"]);
        assert_eq!(settings.level("bad-setting", Severity::Warning), None);
        assert!(settings.html.has_element("ICON") && !settings.html.has_element("icons"));
        assert!(settings.html.has_attribute("up-target") && !settings.html.has_attribute("up"));
        assert_eq!(settings.local_file("https://example.org/a.xml"), Some("a.xml"));
        assert_eq!(settings.format.indent, 4);
        let limits = Limits {
            file_size: 1536,
            nesting: 1000,
            preview_time: Duration::from_millis(500),
            match_timeout: Duration::from_secs(120),
            ..Limits::default()
        };
        assert_eq!(settings.limits, limits);
    }

    #[test]
    fn an_invalid_setting_does_not_affect_the_others() {
        let text = "sample = []\nsamples = ['a', 1]\n[rules]\nbad-seting = 'off'\nbad-setting = 'warn'\nindent = 3\n\
            [addresses]\nftp = 'a'\n[limits]\nnesting = 0\nfile-size = big\nmatch-limit = 7\nspeed = 1\n[format]\nindent = 3";
        let (settings, errors) = Settings::parse(text);
        let report: String =
            errors.iter().map(|e| format!("{}: {}\n", &text[e.range.clone()], e.message)).collect();
        expect![[r#"
            sample: unknown setting `sample`; did you mean `samples`?
            1: expected a non-empty string
            bad-seting: unknown rule `bad-seting`; did you mean `bad-setting`?
            'warn': expected "off", "hint", "warning" or "error"; did you mean `warning`?
            indent: `indent` belongs under `[format]`
            ftp: expected a quoted URL that starts with `http://` or `https://`
            0: expected a whole number from 1 to 20000
            big: invalid TOML: string values must be quoted, expected literal string
            speed: unknown setting `speed`; expected one of `file-size`, `sample-size`, `match-sample-size`, `nesting`, `entity-expansion`, `entity-expansion-floor`, `preview-matches`, `preview-time`, `match-limit`, `match-timeout`, `run-memory`, `evaluation-steps`
        "#]].assert_eq(&report);
        assert_eq!(
            (settings.samples.len(), settings.limits.match_limit, settings.format.indent),
            (1, 7, 3)
        );
        assert_eq!(settings.limits.nesting, 2000);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn errors_lie_within_any_text(text in r#"(\[limits\]|nesting|rules|[\[\]{}=.,"'\\\n\r #é😀1-]){0,24}"#) {
            for error in Settings::parse(&text).1 {
                prop_assert!(text.get(error.range).is_some());
            }
        }
    }
}
