//! The names that persistent generates from its entity syntax.

use std::ops::Range;

use offside_text::display::capitalized;
use offside_text::lines::{column_after, lines};
use smol_str::{SmolStr, format_smolstr};

use super::facts::{Definition, DefinitionKind};
use crate::names::{is_constructor, is_variable};

/// Each field repeats its entity's name, so a longer one could make the result quadratic in size.
const MAX_ENTITY_NAME_LEN: usize = 255;

/// Returns the names for the entities in `body`, which is a whole file or the inside of a quote.
pub(crate) fn definitions(text: &str, body: Range<usize>) -> Vec<Definition> {
    let mut definitions = vec![];
    let mut entity: Option<Entity> = None;
    let mut entity_indent = u32::MAX;
    // The lines below a lone word, such as `deriving` or an extra block's name, continue it.
    let mut continued_indent = u32::MAX;
    for range in lines(&text[body.clone()]) {
        let Some(line) = Line::read(text, body.start + range.start..body.start + range.end) else {
            continue;
        };
        if line.indent > continued_indent {
            continue;
        }
        continued_indent = u32::MAX;
        if line.indent <= entity_indent {
            entity_indent = line.indent;
            entity = Entity::read(&line, &mut definitions);
        } else if line.rest.is_empty() {
            continued_indent = line.indent;
        } else if let Some(entity) = &entity {
            entity.read_member(&line, &mut definitions);
        }
    }
    definitions
}

/// A line that starts with a name, without its comment.
struct Line<'a> {
    indent: u32,
    /// What precedes the name: `+` for a sum, or `!` or `~` for a field's strictness.
    mark: &'a str,
    name: &'a str,
    name_range: Range<usize>,
    rest: &'a str,
    range: Range<usize>,
}

impl<'a> Line<'a> {
    fn read(text: &'a str, range: Range<usize>) -> Option<Line<'a>> {
        let line = &text[range.clone()];
        let code = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let start = range.end - code.len();
        let indent = column_after(0, &text[range.start..start]);
        let code = without_comment(code);
        let (mark, unmarked) = code.split_at(usize::from(code.starts_with(['+', '!', '~'])));
        let (name, rest) = unmarked.split_once(char::is_whitespace).unwrap_or((unmarked, ""));
        if !is_variable(name) && !is_constructor(name) {
            return None;
        }
        let name_range = start + mark.len()..start + mark.len() + name.len();
        Some(Line { indent, mark, name, name_range, rest, range: start..start + code.len() })
    }

    fn define(&self, name: SmolStr, kind: DefinitionKind) -> Definition {
        Definition { name, kind, range: self.name_range.clone(), signature: None }
    }

    /// Like [`Self::define`], with the line as the signature.
    fn define_typed(&self, name: SmolStr, kind: DefinitionKind) -> Definition {
        Definition { signature: Some(self.range.clone()), ..self.define(name, kind) }
    }
}

/// Drops everything from the first word outside quotes that starts with `--` or `#`.
fn without_comment(line: &str) -> &str {
    let mut is_quoted = false;
    let mut starts_word = true;
    for (index, c) in line.char_indices() {
        if starts_word && !is_quoted && (c == '#' || line[index..].starts_with("--")) {
            return line[..index].trim_end();
        }
        is_quoted ^= c == '"';
        starts_word = c.is_whitespace();
    }
    line.trim_end()
}

struct Entity {
    name: SmolStr,
    is_sum: bool,
}

impl Entity {
    fn read(line: &Line, definitions: &mut Vec<Definition>) -> Option<Entity> {
        if !is_constructor(line.name) || line.name.len() > MAX_ENTITY_NAME_LEN {
            return None;
        }
        let entity = Entity { name: line.name.into(), is_sum: line.mark == "+" };
        let suffixes: &[&str] = if entity.is_sum { &["Id", "Key"] } else { &["", "Id", "Key"] };
        for suffix in suffixes {
            let name = format_smolstr!("{}{suffix}", entity.name);
            definitions.push(line.define(name, DefinitionKind::Constructor));
        }
        Some(entity)
    }

    fn read_member(&self, line: &Line, definitions: &mut Vec<Definition>) {
        match line.name {
            "deriving" | "Id" | "Primary" | "Foreign" => {}
            name if is_constructor(name) => {
                definitions.push(line.define(name.into(), DefinitionKind::Constructor));
            }
            _ => self.read_field(line, definitions),
        }
    }

    fn read_field(&self, line: &Line, definitions: &mut Vec<Definition>) {
        // These are columns that the record does not have.
        if line.rest.split_whitespace().any(|word| matches!(word, "MigrationOnly" | "SafeToRemove"))
        {
            return;
        }
        let field = capitalized(line.name);
        if self.is_sum {
            let name = format_smolstr!("{}{field}Sum", self.name);
            definitions.push(line.define_typed(name, DefinitionKind::Constructor));
        } else {
            let prefix = uncapitalized(&self.name);
            let kind = DefinitionKind::Field { constructor: self.name.clone() };
            definitions.push(line.define_typed(format_smolstr!("{prefix}{field}"), kind));
        }
        let name = format_smolstr!("{}{field}", self.name);
        definitions.push(line.define_typed(name, DefinitionKind::Constructor));
    }
}

fn uncapitalized(name: &str) -> String {
    name.chars().take(1).flat_map(char::to_lowercase).chain(name.chars().skip(1)).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::haskell::tests::describe_definitions;

    fn describe(text: &str) -> String {
        describe_definitions(text, &definitions(text, 0..text.len()))
    }

    #[test]
    fn entities_define_records_fields_and_constructors() {
        let text = "\u{feff}-- | A jar.
Jar json sql=jars
    Id Text
    !label Text default=\" -- \" -- on the lid
# lid Bool
    old Int MigrationOnly
    UniqueLabel label !force
    Triggers
        audit AFTER INSERT
    deriving
        Show Eq
    größe Int Maybe
    half
+Vessel
\tjar JarId
";
        expect![[r#"
            constructor Jar
            constructor JarId at `Jar`
            constructor JarKey at `Jar`
            field Jar.jarLabel at `label`: `!label Text default=" -- "`
            constructor JarLabel at `label`: `!label Text default=" -- "`
            constructor UniqueLabel
            field Jar.jarGröße at `größe`: `größe Int Maybe`
            constructor JarGröße at `größe`: `größe Int Maybe`
            constructor VesselId at `Vessel`
            constructor VesselKey at `Vessel`
            constructor VesselJarSum at `jar`: `jar JarId`
            constructor VesselJar at `jar`: `jar JarId`
        "#]]
        .assert_eq(&describe(text));
        assert_eq!(describe(&text.replace('\n', "\r\n")), describe(text));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_text_yields_ranges_of_names(text in "(Jar|lid|É|é|--|[ \t\r\n+!#\"\u{a0}\u{feff}]){0,40}") {
            for definition in definitions(&text, 0..text.len()) {
                let name = &text[definition.range];
                prop_assert!(is_variable(name) || is_constructor(name));
                prop_assert!(definition.signature.is_none_or(|line| text[line].contains(name)));
            }
        }
    }
}
