//! Generated input. Every template is clean, and has the word `Fresh` once in each section.

fn repeated(lines: usize, head: &str, section: impl Fn(usize) -> String, tail: &str) -> String {
    let sections = lines / section(0).lines().count();
    format!("{head}{}{tail}", (0..sections).map(section).collect::<String>())
}

/// Indented HTML under one root, with end tags, so that an HTML server reads it too.
pub(crate) fn html(lines: usize) -> String {
    let section = |n| {
        format!(
            "  <section id=\"loaf-{n}\" class=\"card wide\">
    <h2>Loaf {n}</h2>
    <p>Fresh from the oven, with <em>seeds</em> &amp; salt.</p>
    <ul class=\"sizes\">
      <li><a href=\"/loaves/{n}/small\">Small</a></li>
      <li><a href=\"/loaves/{n}/large\">Large</a></li>
    </ul>
    <img src=\"/art/{n}.png\" alt=\"A loaf\">
    <button type=\"submit\" name=\"order\">Order</button>
  </section>
"
        )
    };
    repeated(lines, "<main>\n", section, "</main>\n")
}

pub(crate) fn hamlet(lines: usize) -> String {
    let section = |n| {
        format!(
            "  <section #loaf-{n} .card>
    <h2>Loaf #{{name}}
    <p>Fresh from the oven, with <em>seeds</em> &amp; salt.
    <ul .sizes>
      $forall size <- sizes
        <li>#{{size}}
    $if inStock
      <button type=submit>Order
    $else
      <p>Sold out
"
        )
    };
    repeated(lines, "<main>\n", section, "")
}

pub(crate) fn curry(lines: usize) -> String {
    let function = |n| {
        format!(
            "-- The card of loaf {n}.
card{n} :: String -> [BaseHtml]
card{n} name = ``html
  <section class=\"card\">
    <h2>Loaf {{name}}
    <p>Fresh from the oven.''

price{n} :: Int -> Int
price{n} grams = grams * {n} `div` 100

"
        )
    };
    repeated(lines, "module Shop where\n\n", function, "")
}

/// A query makes the server parse the module's own code too.
pub(crate) fn curry_with_query(lines: usize) -> String {
    curry(lines)
        + "\ndoc = xml \"a\" [xtxt \"b\"]\n\n-- sample: doc\ntextIn (xml \"a\" [xtxt text]) = text\n"
}

/// As many elements as `html` has on so many lines, all on one.
pub(crate) fn one_line(lines: usize) -> String {
    html(lines).lines().map(str::trim).collect()
}

/// About 150 bytes an entry. One entry in a thousand has a nickname.
pub(crate) fn contacts(entries: usize) -> String {
    let entry = |n: usize| {
        let nickname = if n.is_multiple_of(1000) { "<nickname>Pip</nickname>" } else { "" };
        format!(
            "  <entry>\n    <name>Name{n:07}</name>\n    <first>Ada</first>\n    <phone>+00-555-{n:07}</phone>\n    <email>a{n:06}@example.org</email>{nickname}\n  </entry>\n"
        )
    };
    format!("<contacts>\n{}</contacts>\n", (0..entries).map(entry).collect::<String>())
}

pub(crate) const NICKNAMED: &str = "\
-- sample: contacts.xml
nicknamed (deepXml \"entry\" (with [xml \"name\" [xtxt name], xml \"nickname\" [xtxt \"Pip\"]])) = name
";

/// The same entries, found by a guard that must be evaluated for every one.
pub(crate) const GUARDED: &str = "\
-- sample: contacts.xml
round (deepXml \"entry\" (with [xml \"name\" [xtxt name]])) | drop 8 name == \"000\" = name
";

pub(crate) const NICKNAMED_XPATH: &str = "count(//entry[nickname='Pip']/name)";

/// A price list in which `step` shuffles the titles.
pub(crate) fn shop(entries: usize, step: usize) -> String {
    let book = |n: usize| {
        format!(
            "<book><title>Title {}</title><price>{}.50</price></book>\n",
            n * step % entries,
            n % 90
        )
    };
    format!("<shop>\n{}</shop>\n", (0..entries).map(book).collect::<String>())
}

pub(crate) const JOIN: &str = "\
GOAL books{ all book{ var Title, a{ var A }, b{ var B } } }
FROM and{
  in{ resource{ \"file:a.xml\" }, shop{{ book{{ title{ var Title }, price{ var A } }} }} },
  in{ resource{ \"file:b.xml\" }, shop{{ book{{ title{ var Title }, price{ var B } }} }} }
}
END
";
