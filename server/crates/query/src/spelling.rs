//! "Did you mean" for misspelt names.

/// Longer words are no misspelling of any name, and comparing them would only cost time.
const LONGEST_WORD: usize = 64;

/// The candidate that `word` most likely misspells: one edit away, or one for every three letters.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let length = word.chars().count();
    let allowed = (length / 3).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < length)
        // Among equals, swapped letters come first, then a word that starts alike.
        .min_by_key(|&(distance, candidate)| {
            let foreign_letters = candidate.chars().filter(|&c| !word.contains(c)).count();
            let lost_letters = word.chars().filter(|&c| !candidate.contains(c)).count();
            (
                distance,
                foreign_letters + lost_letters,
                candidate.chars().next() != word.chars().next(),
            )
        })
        .map(|(_, candidate)| candidate)
}

/// The end of a message that offers `suggestion`, if there is one.
pub fn did_you_mean(suggestion: Option<&str>) -> String {
    suggestion.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_near_names_only() {
        let names = ["dir", "div", "span", "table", "label", "b"];
        assert_eq!(closest("dvi", names), Some("div"));
        assert_eq!(closest("lable", names), Some("label"));
        assert_eq!(closest("SPAM", names), Some("span"));
        assert_eq!(closest("widget", names), None);
        assert_eq!(closest("x", names), None);
    }
}
