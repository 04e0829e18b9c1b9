//! The summary of a module.

use std::ops::Range;

use smol_str::SmolStr;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Module {
    /// `Main` if the module has no header.
    pub name: SmolStr,
    pub imports: Vec<Import>,
    /// In source order. A function with several clauses has one, at its first clause.
    pub definitions: Vec<Definition>,
    pub splices: Vec<Splice>,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub module: SmolStr,
    pub is_qualified: bool,
    pub alias: Option<SmolStr>,
    /// The only names that it imports. `None` if it may import any: it has no list, a `hiding` list,
    /// or a `T(..)`.
    pub names: Option<Vec<SmolStr>>,
}

/// A top-level name. Instance methods do not count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: SmolStr,
    pub kind: DefinitionKind,
    /// Where the name is written. For a model's field, that is `name` for `userName`.
    pub range: Range<usize>,
    /// The whole of `name :: Type`, or a model field's line, if one is written.
    pub signature: Option<Range<usize>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    /// A function, a constant or a class method.
    Value,
    /// A data constructor or a pattern synonym, including those that a model generates.
    Constructor,
    /// A field of a record or of a model.
    Field { constructor: SmolStr },
}

/// A Template Haskell splice that passes a string literal to a function, and so may load a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    /// The splice's first function, without its module: `hamletFile` in `$(hamletFile =<< f "x")`.
    pub function: SmolStr,
    /// The literal's value.
    pub argument: SmolStr,
    /// The literal, inside its quotes.
    pub range: Range<usize>,
    /// The literal is an argument of `function` itself. Otherwise another function or an operator
    /// computes the path from it.
    pub is_direct: bool,
}

/// A splice that generates names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration {
    /// Any use of `parseRoutes` or `parseRoutesFile`, and a `mkYesod` whose routes cannot be found.
    Routes { site: Option<SmolStr>, is_subsite: bool, source: Source, checks_overlap: bool },
    /// `mkMessage` and its relatives. `None` stands for an argument that is not a literal.
    Messages { folder: Option<Literal>, main_language: Option<Literal>, kind: MessagesKind },
    /// `staticFiles` or `publicFiles`. `None` stands for a folder that is not a literal.
    StaticFiles { folder: Option<Literal> },
    /// `mkEmbeddedStatic`, `staticFilesList` and the like, whose names cannot be listed.
    OtherStaticNames,
    /// `persistFileWith`. The names of a `persistLowerCase` quote are among the definitions.
    ModelFile { path: Literal },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    pub value: SmolStr,
    /// Inside its quotes.
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    File(Literal),
    /// The body of a quasi-quote.
    Quote(Range<usize>),
    Unreadable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessagesKind {
    /// `mkMessage`, which defines a constructor `MsgName` for each message.
    Defines,
    /// `mkMessageVariant`, which translates `MsgName` constructors that are defined elsewhere.
    Variant,
    /// `mkMessageFor`, which translates constructors without the prefix that are defined elsewhere.
    ForExistingType,
    /// `mkMessageOpts`, whose prefix and record fields are unknown.
    WithOptions,
}

/// The local names that are in scope at one offset of a module.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// Innermost first, so the first binder of a name is the one in effect.
    pub binders: Vec<Binder>,
    /// The constructors of the `C{..}` patterns in effect, innermost first.
    pub wildcards: Vec<SmolStr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binder {
    pub name: SmolStr,
    pub range: Range<usize>,
    /// The whole of `name :: Type`, if one is written.
    pub signature: Option<Range<usize>>,
}
