//! "Did you mean" for misspelt names.

/// Longer words are not a misspelling of any name, and comparing them would only cost time.
const MAX_WORD_LEN: usize = 64;

/// Whether `name` contains the letters of `query` in order, in upper or lower case.
pub fn matches_query(name: &str, query: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
}

/// Returns the candidate that `word` most likely misspells.
///
/// A candidate may be one edit away for every three letters of `word`, and at most three.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > MAX_WORD_LEN {
        return None;
    }
    let word = word.to_lowercase();
    let length = word.chars().count();
    let max_distance = (length / 3).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= max_distance)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= max_distance && distance < length)
        .min_by_key(|&(distance, candidate)| (distance, tie_breaker(&word, candidate)))
        .map(|(_, candidate)| candidate)
}

/// Like [`closest`], but stricter, for a word that may also be a correct name that is not among the
/// candidates: one edit, or two in a long word.
pub fn near_miss<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let max_distance = match word.chars().count() {
        0..3 => return None,
        3..10 => 1,
        _ => 2,
    };
    let candidate = closest(word, candidates)?;
    let distance = strsim::osa_distance(&word.to_lowercase(), &candidate.to_lowercase());
    (distance <= max_distance).then_some(candidate)
}

/// Among equally distant candidates, prefers swapped letters, then the same first letter.
fn tie_breaker(word: &str, candidate: &str) -> (usize, bool) {
    let added_letters = candidate.chars().filter(|&c| !word.contains(c)).count();
    let lost_letters = word.chars().filter(|&c| !candidate.contains(c)).count();
    (added_letters + lost_letters, candidate.chars().next() != word.chars().next())
}

/// Returns the end of a message that offers `suggestion`, or nothing if there is none.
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

    #[test]
    fn a_near_miss_is_closer_than_a_suggestion() {
        let names = ["LogsR", "MsgWelcomeBack"];
        assert_eq!(closest("LoginR", names), Some("LogsR"));
        assert_eq!(near_miss("LoginR", names), None);
        assert_eq!(near_miss("LgosR", names), Some("LogsR"));
        assert_eq!(near_miss("MsgWelcomBak", names), Some("MsgWelcomeBack"));
    }
}
