//! Imports and fixity declarations, which must be known before expressions can be parsed.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::lexer::{Token, TokenKind};

/// The modules whose functions the evaluator's library implements.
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

const MAX_PRECEDENCE: u8 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Associativity {
    Left,
    Right,
}

#[derive(Debug, Default)]
pub(crate) struct Header {
    fixities: FxHashMap<SmolStr, (u8, Associativity)>,
    /// The module that each `as` name refers to.
    aliases: FxHashMap<SmolStr, SmolStr>,
    /// Names that are hidden or imported from elsewhere, so they do not refer to the library.
    pub(crate) foreign: FxHashSet<SmolStr>,
}

impl Header {
    pub(super) fn read(code: &str, tokens: &[Token]) -> Header {
        let mut header = Header::default();
        for (index, token) in tokens.iter().enumerate().filter(|(_, token)| token.starts_line) {
            let rest = tokens[index + 1..]
                .iter()
                .take_while(|next| !next.starts_line || next.column > token.column);
            match token.name(code) {
                "import" => header.import(code, &rest.collect::<Vec<_>>()),
                "infixr" => header.declare_fixity(code, rest, Associativity::Right),
                "infix" | "infixl" => header.declare_fixity(code, rest, Associativity::Left),
                _ => {}
            }
        }
        header
    }

    fn import(&mut self, code: &str, tokens: &[&Token]) {
        let words: Vec<&str> = tokens.iter().map(|token| &code[token.range.clone()]).collect();
        let (words, listed) =
            words.split_at(words.iter().position(|&word| word == "(").unwrap_or(words.len()));
        let Some(&module) = words.iter().find(|&&word| word != "qualified") else { return };
        if let Some(alias) = words.iter().skip_while(|&&word| word != "as").nth(1) {
            self.aliases.insert((*alias).into(), module.into());
        }
        let hides = words.contains(&"hiding");
        let is_foreign = if KNOWN_MODULES.contains(&module) {
            hides && module == "Prelude"
        } else {
            !hides && !words.contains(&"qualified")
        };
        if is_foreign {
            self.foreign.extend(listed.iter().map(|&name| SmolStr::from(name)));
        }
    }

    fn declare_fixity<'t>(
        &mut self,
        code: &str,
        tokens: impl Iterator<Item = &'t Token>,
        associativity: Associativity,
    ) {
        let mut precedence = MAX_PRECEDENCE;
        for token in tokens {
            match token.kind {
                TokenKind::Int(level) => precedence = level.clamp(0, MAX_PRECEDENCE.into()) as u8,
                TokenKind::Punctuation => {}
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
            _ => (MAX_PRECEDENCE, Left),
        })
    }
}
