//! The Xcerpt front end.
