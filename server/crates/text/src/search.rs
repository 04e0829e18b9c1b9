//! Searches a rope without copying it.

use memchr::memmem::Finder;
use ropey::Rope;

/// Returns the offset of each occurrence of `word`, which must be short and must not overlap itself.
pub fn find_all(rope: &Rope, word: &str) -> Vec<usize> {
    // This much on either side of a chunk boundary can contain only an occurrence that spans it.
    let seam_side = word.len().saturating_sub(1);
    let finder = Finder::new(word);
    let mut found = Vec::new();
    let mut chunk_start = 0;
    let mut seam = Vec::new();
    for chunk in rope.chunks().map(str::as_bytes) {
        let seam_start = chunk_start - seam.len();
        seam.extend_from_slice(&chunk[..chunk.len().min(seam_side)]);
        found.extend(finder.find_iter(&seam).map(|offset| seam_start + offset));
        found.extend(finder.find_iter(chunk).map(|offset| chunk_start + offset));
        seam.clear();
        seam.extend_from_slice(&chunk[chunk.len().saturating_sub(seam_side)..]);
        chunk_start += chunk.len();
    }
    found
}

#[test]
fn words_are_found_across_the_ropes_chunks() {
    let text = "äwholemeal-bread.".repeat(1000);
    let expected: Vec<usize> = text.match_indices("wholemeal-bread").map(|(at, _)| at).collect();
    assert_eq!(find_all(&Rope::from_str(&text), "wholemeal-bread"), expected);
}
