//! Generated input. Every template is clean, and has the word `Fresh` once in each section.

/// Returns a template of about so many lines.
pub(crate) type Generator = fn(usize) -> String;

/// One contact in so many has a nickname.
pub(crate) const CONTACTS_PER_NICKNAME: usize = 1000;

/// Repeats `section`, with its number, between `head` and `tail`.
fn repeated(lines: usize, head: &str, section: impl Fn(usize) -> String, tail: &str) -> String {
    let sections = lines / section(0).lines().count();
    format!("{head}{}{tail}", (0..sections).map(section).collect::<String>())
}

/// Indented HTML under one root, with end tags, so that an HTML server reads it too.
pub(crate) fn html(lines: usize) -> String {
    repeated(lines, "<main>\n", html_section, "</main>\n")
}

fn html_section(n: usize) -> String {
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
}

pub(crate) fn hamlet(lines: usize) -> String {
    repeated(lines, "<main>\n", hamlet_section, "")
}

fn hamlet_section(n: usize) -> String {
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
}

pub(crate) fn curry(lines: usize) -> String {
    repeated(lines, "module Shop where\n\n", curry_section, "")
}

fn curry_section(n: usize) -> String {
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
}

/// A query makes the server parse the module's own code too.
pub(crate) fn curry_with_query(lines: usize) -> String {
    curry(lines)
        + "\ndoc = xml \"a\" [xtxt \"b\"]\n\n-- sample: doc\ntextIn (xml \"a\" [xtxt text]) = text\n"
}

/// The same elements as `html(lines)`, on a single line.
pub(crate) fn one_line(lines: usize) -> String {
    html(lines).lines().map(str::trim).collect()
}

/// An address book with about 150 bytes per entry.
pub(crate) fn contacts(entries: usize) -> String {
    format!("<contacts>\n{}</contacts>\n", (0..entries).map(contact).collect::<String>())
}

fn contact(n: usize) -> String {
    let nickname =
        if n.is_multiple_of(CONTACTS_PER_NICKNAME) { "<nickname>Pip</nickname>" } else { "" };
    format!(
        "  <entry>\n    <name>Name{n:07}</name>\n    <first>Ada</first>\n    <phone>+00-555-{n:07}</phone>\n    <email>a{n:06}@example.org</email>{nickname}\n  </entry>\n"
    )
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
    let books: String = (0..entries).map(|n| book(n * step % entries, n % 90)).collect();
    format!("<shop>\n{books}</shop>\n")
}

fn book(title: usize, price: usize) -> String {
    format!("<book><title>Title {title}</title><price>{price}.50</price></book>\n")
}

pub(crate) const JOIN: &str = "\
GOAL books{ all book{ var Title, a{ var A }, b{ var B } } }
FROM and{
  in{ resource{ \"file:a.xml\" }, shop{{ book{{ title{ var Title }, price{ var A } }} }} },
  in{ resource{ \"file:b.xml\" }, shop{{ book{{ title{ var Title }, price{ var B } }} }} }
}
END
";
