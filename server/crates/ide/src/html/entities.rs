//! Named character references. Names are without `&` and `;`, and have case.

use std::sync::LazyLock;

use html5ever::data::NAMED_ENTITIES;

/// The text that `&name;` stands for.
pub fn entity(name: &str) -> Option<String> {
    let &(first, second) = NAMED_ENTITIES.get(format!("{name};").as_str())?;
    Some([first, second].into_iter().filter(|&code| code != 0).filter_map(char::from_u32).collect())
}

/// Every name, in alphabetical order.
pub fn entities() -> Vec<&'static str> {
    // The table also holds each name's prefixes.
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let mut names: Vec<_> =
            NAMED_ENTITIES.keys().filter_map(|key| key.strip_suffix(';')).collect();
        names.sort_unstable();
        names
    });
    NAMES.clone()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_names_are_entities() {
        assert_eq!(entity("auml").as_deref(), Some("ä"));
        assert_eq!(entity("fjlig").as_deref(), Some("fj"));
        assert_eq!(entity("aum"), None);
        assert_eq!(entities().len(), 2125);
    }
}
