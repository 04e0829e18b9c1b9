//! The pages of the diagnostics that previews give.

use crate::rules::{Rule, rule};

pub(crate) static RULES: &[&Rule] =
    &[&NO_MATCH, &UNREADABLE_SAMPLE, &MISSING_RESOURCE, &ILL_FORMED_SAMPLE, &UNDECLARED_ENTITY];

rule! {
    /// A query matches nothing in its samples.
    ///
    /// ## Why
    ///
    /// The pattern may be stricter than was meant, or the sample may just lack the case. The message
    /// names the part that failed on the nearest candidate. A quick fix is offered only after running
    /// it has given a match.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// entry = xml "entry" [xml "name" [xtxt "Voss"], xml "phone" [xtxt "555-0199"]]
    ///
    /// -- sample: entry
    /// name (xml "entry" [xml "name" [xtxt n]]) = n
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// entry = xml "entry" [xml "name" [xtxt "Voss"], xml "phone" [xtxt "555-0199"]]
    ///
    /// -- sample: entry
    /// name (xml "entry" (with [xml "name" [xtxt n]])) = n
    /// ```
    pub(super) static NO_MATCH = "no-match", Hint;
}

rule! {
    /// A sample that a comment or the settings name cannot be read.
    ///
    /// ## Why
    ///
    /// Without it there is no preview. A path is relative to the file that names it, and the editor
    /// reads only inside the workspace.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// entry = xml "entry" []
    ///
    /// -- sample: entyr
    /// tag (xml t _) = t
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// entry = xml "entry" []
    ///
    /// -- sample: entry
    /// tag (xml t _) = t
    /// ```
    pub(super) static UNREADABLE_SAMPLE = "unreadable-sample", Warning;
}

rule! {
    /// A document that an Xcerpt or CLP(Flex) program reads is not there.
    ///
    /// ## Why
    ///
    /// The query cannot run. Nothing is ever fetched: map an `http` address to a local file under
    /// `[addresses]` in `offside.toml`, or name a stand-in in a `sample:` comment.
    ///
    /// ## Bad
    ///
    /// ```text
    /// ?- xml2pro('http://example.org/books.xml', Doc).
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// % sample: books.xml
    /// ?- xml2pro('http://example.org/books.xml', Doc).
    /// ```
    pub(super) static MISSING_RESOURCE = "missing-resource", Warning;
}

rule! {
    /// A sample is not well-formed XML, or is past a limit.
    ///
    /// ## Why
    ///
    /// A guess at what it means could show matches that the real program never finds, so no query
    /// runs on it.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <team>R & D<br></team>
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// <team>R &amp; D<br/></team>
    /// ```
    pub(super) static ILL_FORMED_SAMPLE = "ill-formed-sample", Warning;
}

rule! {
    /// A sample uses an entity whose text it does not declare.
    ///
    /// ## Why
    ///
    /// External DTDs and entities are never loaded. The reference stays in the text as it is written,
    /// and patterns see it so.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <price>12&nbsp;EUR</price>
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// <price>12&#160;EUR</price>
    /// ```
    pub(super) static UNDECLARED_ENTITY = "undeclared-entity", Warning;
}
