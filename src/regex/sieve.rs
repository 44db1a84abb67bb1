//! A rough automaton that passes over the text in which no match can lie, many times faster than regex-lite.
//!
//! It has a state for each atom that takes a character, and the translator builds it on the way. It accepts all
//! that the expression does, and more: it ignores anchors and the counts of repeats, takes all characters beyond
//! ASCII for one, and has one state for all the atoms from the 63rd on.

use super::alphabet::boundary_from;
use crate::text::is_continuation;
use core::ops::Range;

/// A set of states, in the order of their atoms.
type States = u64;
/// The state before any atom.
const START: States = 1;
const LAST: States = 1 << (States::BITS - 1);
const NOT_ASCII: usize = 0x80;
/// How many bytes beyond a possible match the end of its stretch is looked for.
const LOOK_AHEAD: usize = 64;

/// A point in the expression.
#[derive(Clone, Copy)]
pub struct Point {
    /// The states that lead here.
    after: States,
    /// The state of the next atom.
    next: States,
    /// Whether some way here passes no `^`.
    floats: bool,
}

pub struct Sieve {
    /// For each character, the states that take it.
    takers: [States; NOT_ASCII + 1],
    /// For each state, those that may come next.
    followers: [States; States::BITS as usize],
    /// How far the translator is. In the end, that is where a match is complete.
    pub point: Point,
}

impl Sieve {
    pub fn new() -> Self {
        let point = Point { after: START, next: START << 1, floats: true };
        Self { takers: [0; NOT_ASCII + 1], followers: [0; States::BITS as usize], point }
    }

    /// The next atom takes the characters from `low` to `high`.
    #[inline(never)]
    pub fn allow(&mut self, low: u32, high: u32) {
        for code in (low as usize).min(NOT_ASCII)..(high as usize).min(NOT_ASCII) + 1 {
            self.takers[code] |= self.point.next;
        }
    }

    pub fn pass_atom(&mut self) {
        let state = self.point.next;
        self.lead_to(state);
        self.point.after = state;
        self.point.next = if state == LAST { LAST } else { state << 1 };
    }

    pub fn pass_start_anchor(&mut self) {
        self.point.floats = false;
    }

    /// Begins another alternative at `fork`.
    pub fn return_to(&mut self, fork: Point) {
        self.point = Point { next: self.point.next, ..fork };
    }

    /// Whatever follows may also follow `other`.
    pub fn join(&mut self, other: Point) {
        self.point.after |= other.after;
        self.point.floats |= other.floats;
    }

    /// The piece that began at `before` may come again.
    pub fn repeat(&mut self, before: Point) {
        let earlier_atoms = before.next - 1;
        self.lead_to(self.following(before.after) & !earlier_atoms);
    }

    #[inline(never)]
    fn lead_to(&mut self, states: States) {
        for (index, followers) in self.followers.iter_mut().enumerate() {
            if self.point.after >> index & 1 != 0 {
                *followers |= states;
            }
        }
    }

    #[inline(always)]
    fn following(&self, mut states: States) -> States {
        let mut all = 0;
        while states != 0 {
            all |= self.followers[states.trailing_zeros() as usize];
            states &= states - 1;
        }
        all
    }

    /// The next stretch of `text`, from the offset `from` on, that may hold a match.
    ///
    /// No match starts before it, and none that starts in it gets to its end, unless the text ends there.
    #[inline]
    pub fn stretch(&self, text: &str, from: usize) -> Option<Range<usize>> {
        let Point { after: complete, floats, .. } = self.point;
        // regex-lite soon finds an empty match, and soon gives up one that must be at the start.
        if complete & START != 0 || !floats {
            return Some(from..text.len());
        }
        let first = self.following(START);
        let (mut start, mut end) = (from, text.len());
        let (mut states, mut deadline) = (0, None);
        for at in from..text.len() {
            let byte = text.as_bytes()[at];
            if is_continuation(byte) {
                continue;
            }
            states = (first | self.following(states)) & self.takers[usize::from(byte).min(NOT_ASCII)];
            match deadline {
                None if states == 0 => start = at + 1,
                None if states & complete != 0 => deadline = Some(at + LOOK_AHEAD),
                Some(_) if states == 0 => {
                    end = at + 1;
                    break;
                }
                Some(deadline) if at > deadline => break,
                _ => {}
            }
        }
        deadline.map(|_| boundary_from(text, start)..boundary_from(text, end))
    }
}
