//! Reads `offside.toml` value by value, so that a bad setting costs only itself.

use std::ops::{Range, RangeInclusive};
use std::time::Duration;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::{Limits, SettingError, Settings};
use crate::rules::{self, Severity};
use crate::spelling::{closest, did_you_mean};

type Key<'a> = Spanned<DeString<'a>>;
type Value<'a> = Spanned<DeValue<'a>>;
type Outcome<T> = Result<T, SettingError>;
/// A key of a table, and how its value is stored.
type Entry = (&'static str, fn(&mut Reader, &Value) -> Outcome<()>);

const TOP: &[Entry] = &[
    ("samples", |r, v| r.strings(v).map(|globs| r.settings.samples = globs)),
    ("rules", |r, v| table(v).map(|levels| r.each(levels, Reader::level))),
    ("html", |r, v| table(v).map(|html| r.entries(html, HTML))),
    ("addresses", |r, v| table(v).map(|addresses| r.each(addresses, Reader::address))),
    ("format", |r, v| table(v).map(|format| r.entries(format, FORMAT))),
    ("limits", |r, v| table(v).map(|limits| r.entries(limits, LIMITS))),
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
const TABLES: [(&str, &[Entry]); 4] = [
    ("before the first table", TOP),
    ("under `[html]`", HTML),
    ("under `[format]`", FORMAT),
    ("under `[limits]`", LIMITS),
];

const COUNT: RangeInclusive<usize> = 1..=1_000_000_000;
const LEVELS: [(&str, Option<Severity>); 4] = [
    ("off", None),
    ("hint", Some(Severity::Hint)),
    ("warning", Some(Severity::Warning)),
    ("error", Some(Severity::Error)),
];

pub(super) fn settings(text: &str) -> (Settings, Vec<SettingError>) {
    // TOML knows no lone CR. LF is as long, so positions stay.
    let mut pieces = text.split('\r');
    let mut source = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        source.push(if piece.starts_with('\n') { '\r' } else { '\n' });
        source.push_str(piece);
    }

    let (document, syntax_errors) = DeTable::parse_recoverable(&source);
    let mut reader = Reader::default();
    for fault in syntax_errors {
        let range = fault.span().unwrap_or(0..0);
        let range = text.floor_char_boundary(range.start)..text.ceil_char_boundary(range.end);
        reader.errors.push(error(range, format!("this is not TOML: {}", fault.message())));
    }
    reader.entries(document.get_ref(), TOP);

    // A value that is not TOML would be reported once more for what it was taken to be.
    reader.errors.sort_by_key(|error| error.range.start);
    reader.errors.dedup_by(|later, earlier| {
        later.range.start < earlier.range.end.max(earlier.range.start + 1)
    });
    (reader.settings, reader.errors)
}

#[derive(Default)]
struct Reader {
    settings: Settings,
    errors: Vec<SettingError>,
}

impl Reader {
    fn each(&mut self, table: &DeTable, read: impl Fn(&mut Self, &Key, &Value) -> Outcome<()>) {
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

    fn level(&mut self, key: &Key, value: &Value) -> Outcome<()> {
        let Some(rule) = rules::find(key.get_ref()) else {
            let message =
                misplaced(key).unwrap_or_else(|| rules::unknown_code_message(key.get_ref()));
            return Err(error(key.span(), message));
        };
        let written = value.get_ref().as_str().unwrap_or_default();
        let Some(&(_, level)) = LEVELS.iter().find(|(name, _)| *name == written) else {
            let names = LEVELS.map(|(name, _)| name);
            let begun =
                names.into_iter().find(|name| !written.is_empty() && name.starts_with(written));
            let advice = did_you_mean(begun.or_else(|| closest(written, names)));
            return Err(error(
                value.span(),
                format!(r#"a level is "off", "hint", "warning" or "error"{advice}"#),
            ));
        };
        self.settings.levels.insert(rule.code, level);
        Ok(())
    }

    fn address(&mut self, key: &Key, value: &Value) -> Outcome<()> {
        if !["http://", "https://"].iter().any(|scheme| key.get_ref().starts_with(scheme)) {
            let message = misplaced(key).unwrap_or_else(|| {
                "an address stands in quotes and starts with `http://` or `https://`".to_owned()
            });
            return Err(error(key.span(), message));
        }
        self.settings.addresses.push((key.get_ref().to_string(), string(value)?));
        Ok(())
    }

    fn strings(&mut self, value: &Value) -> Outcome<Vec<String>> {
        let items = value
            .get_ref()
            .as_array()
            .ok_or_else(|| expected(value, r#"a list such as ["a", "b"]"#))?;
        Ok(items
            .iter()
            .filter_map(|item| string(item).map_err(|error| self.errors.push(error)).ok())
            .collect())
    }

    fn names(&mut self, value: &Value) -> Outcome<Vec<String>> {
        Ok(self.strings(value)?.iter().map(|name| name.to_ascii_lowercase()).collect())
    }
}

fn error(range: Range<usize>, message: String) -> SettingError {
    SettingError { range, message }
}

fn expected(value: &Value, what: &str) -> SettingError {
    error(value.span(), format!("expected {what}"))
}

/// Says where a key belongs, if it is one of another table.
fn misplaced(key: &Key) -> Option<String> {
    let name = key.get_ref();
    let table = TABLES.iter().find(|(_, entries)| entries.iter().any(|(known, _)| known == name));
    let place =
        table.map(|&(place, _)| place).or_else(|| rules::find(name).map(|_| "under `[rules]`"))?;
    Some(format!("`{name}` belongs {place}"))
}

fn unknown_key(key: &Key, entries: &[Entry]) -> SettingError {
    let names = || entries.iter().map(|&(name, _)| name);
    let message = misplaced(key).unwrap_or_else(|| {
        let advice = match closest(key.get_ref(), names()) {
            None => format!("; here stand `{}`", names().collect::<Vec<_>>().join("`, `")),
            suggestion => did_you_mean(suggestion),
        };
        format!("there is no setting `{}`{advice}", key.get_ref().escape_debug())
    });
    error(key.span(), message)
}

fn table<'a, 'text>(value: &'a Value<'text>) -> Outcome<&'a DeTable<'text>> {
    value
        .get_ref()
        .as_table()
        .ok_or_else(|| expected(value, "a table, under a heading in square brackets"))
}

fn string(value: &Value) -> Outcome<String> {
    let text = value.get_ref().as_str().filter(|text| !text.is_empty());
    text.map(str::to_owned).ok_or_else(|| expected(value, "a string that is not empty"))
}

fn integer(value: &Value) -> Option<u64> {
    let digits = value.get_ref().as_integer()?;
    u64::from_str_radix(digits.as_str(), digits.radix()).ok()
}

fn number(value: &Value, range: RangeInclusive<usize>) -> Outcome<usize> {
    let number = integer(value)
        .and_then(|number| usize::try_from(number).ok())
        .filter(|n| range.contains(n));
    number.ok_or_else(|| {
        expected(value, &format!("a whole number from {} to {}", range.start(), range.end()))
    })
}

/// A positive amount, counted in the smallest of `units`. A bare number is `bare` of those.
fn quantity(value: &Value, bare: u64, units: &[(&str, u64)]) -> Option<u64> {
    let amount = match value.get_ref() {
        DeValue::String(text) => {
            let (digits, unit) =
                text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.')?);
            let &(_, factor) =
                units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))?;
            digits.parse::<f64>().ok()? * factor as f64
        }
        DeValue::Float(digits) => digits.as_str().parse::<f64>().ok()? * bare as f64,
        _ => integer(value)? as f64 * bare as f64,
    };
    // Up to here a float is exact, and adding a duration to the time cannot overflow.
    (1.0..=(1u64 << 48) as f64).contains(&amount).then_some(amount as u64)
}

fn size(value: &Value) -> Outcome<u64> {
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

fn duration(value: &Value) -> Outcome<Duration> {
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
        assert_eq!(settings.severity(&rules::BAD_SETTING), None);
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
    fn a_bad_setting_costs_only_itself() {
        let text = "sample = []\nsamples = ['a', 1]\n[rules]\nbad-seting = 'off'\nbad-setting = 'warn'\nindent = 3\n\
            [addresses]\nftp = 'a'\n[limits]\nnesting = 0\nfile-size = big\nmatch-limit = 7\nspeed = 1\n[format]\nindent = 3";
        let (settings, errors) = Settings::parse(text);
        let report: String =
            errors.iter().map(|e| format!("{}: {}\n", &text[e.range.clone()], e.message)).collect();
        expect![[r#"
            sample: there is no setting `sample`; did you mean `samples`?
            1: expected a string that is not empty
            bad-seting: there is no rule `bad-seting`; did you mean `bad-setting`?
            'warn': a level is "off", "hint", "warning" or "error"; did you mean `warning`?
            indent: `indent` belongs under `[format]`
            ftp: an address stands in quotes and starts with `http://` or `https://`
            0: expected a whole number from 1 to 20000
            big: this is not TOML: string values must be quoted, expected literal string
            speed: there is no setting `speed`; here stand `file-size`, `sample-size`, `match-sample-size`, `nesting`, `entity-expansion`, `entity-expansion-floor`, `preview-matches`, `preview-time`, `match-limit`, `match-timeout`, `run-memory`, `evaluation-steps`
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
