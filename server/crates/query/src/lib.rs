//! Sample documents, the matcher and the pattern languages.
