//! What must be known before expressions can be read: imports and fixities.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::lexer::{Kind, Token};

/// The modules whose functions the evaluator's library stands in for.
const KNOWN_MODULES: [&str; 15] = [
    "Prelude",
    "XML",
    "XCuery",
    "Data.List",
    "Data.Char",
    "Data.Maybe",
    "Data.Function",
    "List",
    "Char",
    "Maybe",
    "SetFunctions",
    "Control.SetFunctions",
    "Control.Search.SetFunctions",
    "System.IO.Unsafe",
    "HTML.Base",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Associativity {
    Left,
    Right,
}

#[derive(Debug, Default)]
pub(crate) struct Header {
    fixities: FxHashMap<SmolStr, (u8, Associativity)>,
    /// The modules that each `as` name stands for.
    aliases: FxHashMap<SmolStr, SmolStr>,
    /// Names that do not mean what the library has under them.
    pub(crate) foreign: FxHashSet<SmolStr>,
}

impl Header {
    pub(super) fn read(code: &str, tokens: &[Token]) -> Header {
        let mut header = Header::default();
        for (index, token) in tokens.iter().enumerate().filter(|(_, token)| token.starts_line) {
            let goes_on = |next: &&Token| !next.starts_line || next.column > token.column;
            let rest = tokens[index + 1..].iter().take_while(goes_on);
            match token.name(code) {
                "import" => header.import(code, &rest.collect::<Vec<_>>()),
                "infixr" => header.declare(code, rest, Associativity::Right),
                "infix" | "infixl" => header.declare(code, rest, Associativity::Left),
                _ => {}
            }
        }
        header
    }

    fn import(&mut self, code: &str, tokens: &[&Token]) {
        let words: Vec<&str> = tokens.iter().map(|token| &code[token.range.clone()]).collect();
        let (words, listed) =
            words.split_at(words.iter().position(|&w| w == "(").unwrap_or(words.len()));
        let Some(&module) = words.iter().find(|&&word| word != "qualified") else { return };
        if let Some(alias) = words.iter().skip_while(|&&word| word != "as").nth(1) {
            self.aliases.insert((*alias).into(), module.into());
        }
        let hides = words.contains(&"hiding");
        let is_foreign = match KNOWN_MODULES.contains(&module) {
            true => hides && module == "Prelude",
            false => !hides && !words.contains(&"qualified"),
        };
        if is_foreign {
            self.foreign.extend(listed.iter().map(|&name| SmolStr::from(name)));
        }
    }

    fn declare<'t>(
        &mut self,
        code: &str,
        tokens: impl Iterator<Item = &'t Token>,
        associativity: Associativity,
    ) {
        let mut precedence = 9;
        for token in tokens {
            match token.kind {
                Kind::Int(level) => precedence = level.clamp(0, 9) as u8,
                Kind::Punctuation => {}
                _ => _ = self.fixities.insert(token.name(code).into(), (precedence, associativity)),
            }
        }
    }

    pub(super) fn is_known_module(&self, qualifier: &str) -> bool {
        KNOWN_MODULES.contains(&self.aliases.get(qualifier).map_or(qualifier, SmolStr::as_str))
    }

    pub(super) fn fixity(&self, operator: &str) -> (u8, Associativity) {
        use Associativity::{Left, Right};
        self.fixities.get(operator).copied().unwrap_or(match operator {
            "." => (9, Right),
            "^" | "**" => (8, Right),
            "*" | "/" | "div" | "mod" | "quot" | "rem" => (7, Left),
            "+" | "-" => (6, Left),
            ":" | "++" => (5, Right),
            "\\\\" => (5, Left),
            "==" | "/=" | "<" | ">" | "<=" | ">=" | "=:=" | "=:<=" | "===" | "elem" | "notElem"
            | "<$>" | "<*>" => (4, Left),
            "&&" => (3, Right),
            "||" => (2, Right),
            ">>" | ">>=" | "-=-" | "<~>" => (1, Left),
            "$" | "$!" | "$!!" | "seq" | "&" | "&>" | "?" => (0, Right),
            "on" => (0, Left),
            _ => (9, Left),
        })
    }
}
