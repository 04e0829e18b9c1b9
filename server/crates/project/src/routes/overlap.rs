//! Finds routes that compete for a URL.
//!
//! Comparing every pair would be quadratic. Instead, two sets of routes are split by one segment
//! at a time, and a route enters at most two of the resulting pairs of sets.

use rustc_hash::FxHashMap;

use super::{Piece, PieceKind, RouteKind, RouteTable};

/// Longer paths are not compared, because a parent's is read again for each of its descendants.
const MAX_SEGMENTS: usize = 64;
const MAX_PATH_LEN: usize = 4096;

/// How many earlier routes are listed for one route.
const MAX_OVERLAPS_PER_ROUTE: usize = 16;

/// Two indexes in [`RouteTable::routes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    pub earlier: usize,
    pub later: usize,
}

impl RouteTable {
    /// Returns the pairs that Yesod's overlap check rejects, ordered by their later route.
    pub fn overlaps(&self) -> Vec<Conflict> {
        let mut patterns = self.patterns(|piece| piece.kind == PieceKind::Single);
        patterns.retain(|pattern| {
            self.routes[pattern.route].kind != RouteKind::Parent
                && !self.ancestors(pattern.route).any(|route| route.may_overlap)
        });
        let search = Search::new(self, Relation::Overlaps, MAX_OVERLAPS_PER_ROUTE);
        search.run(&patterns, &patterns)
    }

    /// Returns each route that no request reaches, with an earlier one that takes all its URLs.
    pub fn unreachable(&self) -> Vec<Conflict> {
        let mut earlier = self.patterns(accepts_any_text);
        earlier.retain(|pattern| {
            let last = self.routes[pattern.route].pieces.last();
            last.is_none_or(|piece| piece.kind != PieceKind::Multi || accepts_any_text(piece))
        });
        earlier.sort_by_key(|pattern| pattern.block_end);
        let later = self.patterns(|_| false);
        Search::new(self, Relation::Covers, 1).run(&earlier, &later)
    }

    fn patterns(&self, is_wildcard: fn(&Piece) -> bool) -> Vec<Pattern<'_>> {
        let mut patterns = vec![];
        for (index, block_end) in self.block_ends().into_iter().enumerate() {
            if self.ancestors(index).map(|it| it.path_range.len()).sum::<usize>() > MAX_PATH_LEN {
                continue;
            }
            let route = &self.routes[index];
            let mut segments: Vec<Segment> = self
                .ancestors(index)
                .flat_map(|route| route.pieces.iter().rev())
                .filter(|piece| piece.kind != PieceKind::Multi)
                .map(|piece| Segment::new(piece, is_wildcard))
                .collect();
            if segments.len() > MAX_SEGMENTS {
                continue;
            }
            segments.reverse();
            let takes_remainder = !matches!(route.kind, RouteKind::Handlers { .. })
                || route.pieces.iter().any(|piece| piece.kind == PieceKind::Multi);
            patterns.push(Pattern { route: index, block_end, segments, takes_remainder });
        }
        patterns
    }
}

/// Whether the piece's type parses from every segment, so that dispatch never falls through.
fn accepts_any_text(piece: &Piece) -> bool {
    piece.kind != PieceKind::Literal
        && matches!(piece.text.as_str(), "Text" | "String" | "Texts" | "[Text]" | "[String]")
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Segment<'a> {
    Literal(&'a str),
    Typed(&'a str),
    Wildcard,
}

impl<'a> Segment<'a> {
    fn new(piece: &'a Piece, is_wildcard: fn(&Piece) -> bool) -> Segment<'a> {
        match piece.kind {
            PieceKind::Literal => Segment::Literal(&piece.text),
            _ if is_wildcard(piece) => Segment::Wildcard,
            PieceKind::Single | PieceKind::Multi => Segment::Typed(&piece.text),
        }
    }
}

struct Pattern<'a> {
    route: usize,
    /// The first route that is later than this one and its descendants.
    block_end: usize,
    segments: Vec<Segment<'a>>,
    takes_remainder: bool,
}

/// Earlier patterns are in the order of their `block_end`, and later ones in source order.
type Set<'a> = Vec<&'a Pattern<'a>>;

/// A set, divided by what its patterns have at one depth.
#[derive(Default)]
struct Split<'a> {
    /// These have no more segments, and match no more.
    ended: Set<'a>,
    /// These have no more segments, and match any remainder.
    open: Set<'a>,
    wildcards: Set<'a>,
    exact: Set<'a>,
    by_segment: FxHashMap<Segment<'a>, Set<'a>>,
    /// `wildcards` and `exact` together.
    longer: Set<'a>,
}

impl<'a> Split<'a> {
    fn new(set: &[&'a Pattern<'a>], depth: usize) -> Split<'a> {
        let mut split = Split::default();
        for &pattern in set {
            match pattern.segments.get(depth) {
                None if pattern.takes_remainder => split.open.push(pattern),
                None => split.ended.push(pattern),
                Some(Segment::Wildcard) => {
                    split.wildcards.push(pattern);
                    split.longer.push(pattern);
                }
                Some(&segment) => {
                    split.by_segment.entry(segment).or_default().push(pattern);
                    split.exact.push(pattern);
                    split.longer.push(pattern);
                }
            }
        }
        split
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Relation {
    /// Some URL matches both routes.
    Overlaps,
    /// Every URL of the later route matches the earlier one.
    Covers,
}

struct Search {
    relation: Relation,
    max_per_route: usize,
    /// For each route, the earlier ones that conflict with it.
    found: Vec<Vec<usize>>,
}

impl Search {
    fn new(table: &RouteTable, relation: Relation, max_per_route: usize) -> Search {
        Search { relation, max_per_route, found: vec![vec![]; table.routes.len()] }
    }

    fn run(mut self, earlier: &[Pattern], later: &[Pattern]) -> Vec<Conflict> {
        self.compare(&Vec::from_iter(earlier), &Vec::from_iter(later), 0);
        let mut conflicts = vec![];
        for (later, mut found) in self.found.into_iter().enumerate() {
            found.sort_unstable();
            conflicts.extend(found.into_iter().map(|earlier| Conflict { earlier, later }));
        }
        conflicts
    }

    /// Compares two sets whose first `depth` segments all match.
    fn compare<'a>(
        &mut self,
        earlier: &[&'a Pattern<'a>],
        later: &[&'a Pattern<'a>],
        depth: usize,
    ) {
        let Some(first) = earlier.first() else { return };
        if later.last().is_none_or(|last| last.route < first.block_end) {
            return;
        }
        let left = Split::new(earlier, depth);
        let right = Split::new(later, depth);
        self.record(&left.open, later);
        self.record(&left.ended, &right.ended);
        if self.relation == Relation::Overlaps {
            self.record(&left.ended, &right.open);
            self.record(&left.longer, &right.open);
        }
        for (segment, set) in &left.by_segment {
            if let Some(matching) = right.by_segment.get(segment) {
                self.compare(set, matching, depth + 1);
            }
        }
        self.compare(&left.wildcards, &right.longer, depth + 1);
        self.compare(&left.exact, &right.wildcards, depth + 1);
    }

    fn record(&mut self, earlier: &[&Pattern], later: &[&Pattern]) {
        for pattern in later {
            let found = &mut self.found[pattern.route];
            let before = earlier.iter().take_while(|other| other.block_end <= pattern.route);
            let room = self.max_per_route - found.len();
            found.extend(before.take(room).map(|other| other.route));
        }
    }
}
