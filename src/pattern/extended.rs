//! The matcher for patterns with groups: `?(…)`, `*(…)`, `+(…)`, `@(…)` and `!(…)`.
//!
//! It reads the text once and keeps a *state*: the set of all *threads*, the places in the pattern that
//! the text so far can lead to. A thread inside `!(…)` is a state of its own, for the alternatives, and
//! may leave the group whenever that state does not accept. Equal states are shared, so a negation has
//! at most one for each place in the text where it began, and usually two or three in all.

use super::plain::is_ordinary;
use super::{Goal, Outcome, Search, TooDeep, character_at, starts_with_wildcard};
use crate::memory::stack;
use crate::memory::vector::Vector;
use crate::text::Char;
use core::mem;

const NESTING_LIMIT: usize = 64;

/// No offset, or no state. It is beyond the end of every table.
const NONE: usize = usize::MAX;

pub fn opens_group(pattern: &[u8], at: usize) -> bool {
    at + 1 < pattern.len()
        && pattern[at + 1] == b'('
        && matches!(pattern[at], b'?' | b'*' | b'+' | b'@' | b'!')
}

/// False if the plain matcher is sure to be enough.
pub fn may_have_group(pattern: &[u8]) -> bool {
    let mut at = 1;
    while at < pattern.len() {
        if pattern[at] == b'(' && opens_group(pattern, at - 1) {
            return true;
        }
        at += 1;
    }
    false
}

pub fn attempt(search: &Search, start: usize) -> Outcome {
    let table = || {
        let mut table = Vector::new();
        table.fill_to(search.pattern.len() + 1, NONE);
        table
    };
    let mut machine = Machine {
        search,
        partners: table(),
        states: Vector::new(),
        previous: Vector::new(),
        round: 0,
        bars_wildcards: search.is_hidden,
        last_seen: table(),
    };
    machine.run(start).unwrap_or(Outcome::TooDeep)
}

/// An offset in the pattern or, counting on from the last offset, the index of a negation's state.
type Thread = usize;

struct State {
    threads: Vector<Thread>,
    /// The offset at which a thread has matched: a negation's `)`, or the end of the pattern.
    finish: usize,
    accepts: bool,
    /// What this state became after the next character, once that is known.
    successor: usize,
}

struct Machine<'a> {
    search: &'a Search<'a>,
    /// By offset: for a group's operator its `)`, and for a `|` or `)` the start of what encloses it.
    partners: Vector<usize>,
    states: Vector<State>,
    /// The states before the last character.
    previous: Vector<State>,
    /// Counts the calls of `settle`. A nested call meets only threads inside its negation.
    round: usize,
    /// True before the period of a hidden name.
    bars_wildcards: bool,
    /// By thread: the round that last met it.
    last_seen: Vector<usize>,
}

impl Machine<'_> {
    fn run(&mut self, mut position: usize) -> Result<Outcome, TooDeep> {
        let &Search { rules, pattern, text, goal, .. } = self.search;
        self.pair_parentheses()?;
        let mut best = Outcome::NotHere;
        let mut start = Vector::new();
        start.push(0);
        let mut current = self.settle(start, pattern.len())?;
        self.bars_wildcards = false;
        loop {
            let state = &self.states[current];
            let at_end = position == text.len();
            if state.accepts && (at_end || goal != Goal::Whole) {
                best = Outcome::EndsAt(position);
            }
            if at_end || state.threads.is_empty() || state.accepts && goal == Goal::Shortest {
                return Ok(best);
            }
            let character;
            (character, position) = character_at(rules.encoding, text, position);
            mem::swap(&mut self.states, &mut self.previous);
            self.states.clear();
            self.last_seen.truncate(self.partners.len());
            current = self.step(current, character)?;
        }
    }

    /// Fills `partners`. Bare parentheses nest too, but they and a `|` between them stay literal.
    fn pair_parentheses(&mut self) -> Result<(), TooDeep> {
        let &Search { rules, pattern, .. } = self.search;
        let mut unclosed = [0; NESTING_LIMIT];
        let (mut depth, mut at) = (0, 0);
        while at < pattern.len() {
            let is_group = opens_group(pattern, at);
            if is_group || pattern[at] == b'(' {
                *unclosed.get_mut(depth).ok_or(TooDeep)? = at;
                depth += 1;
                at += usize::from(is_group);
            } else if depth > 0 && matches!(pattern[at], b'|' | b')') {
                let open = unclosed[depth - 1];
                self.partners[at] = open;
                if pattern[at] == b')' {
                    depth -= 1;
                    if pattern[open] != b'(' {
                        self.partners[open] = at;
                    }
                }
            }
            let next = if is_ordinary(pattern[at]) { at + 1 } else { rules.element_end(pattern, at) };
            // As in bash, no group closes after a `[` in it that does not.
            if depth > 0 && pattern[at] == b'[' && next == at + 1 {
                break;
            }
            at = next;
        }
        Ok(())
    }

    /// The offsets of the operator and the `)` of the group whose operator, `|` or `)` is at `at`.
    fn group(&self, at: usize) -> Option<(usize, usize)> {
        let open = at.min(self.partners[at]);
        let close = self.partners[open];
        (close != NONE).then_some((open, close))
    }

    /// The state that follows the previous state `index` after `character`.
    fn step(&mut self, index: usize, character: Char) -> Result<usize, TooDeep> {
        let &Search { rules, pattern, .. } = self.search;
        let state = &mut self.previous[index];
        if state.successor != NONE {
            return Ok(state.successor);
        }
        if stack::is_exhausted() {
            return Err(TooDeep);
        }
        let (mut threads, finish) = (mem::take(&mut state.threads), state.finish);
        let mut survivors = 0;
        for slot in 0..threads.len() {
            let thread = threads[slot];
            threads[survivors] = if let Some(negated) = thread.checked_sub(self.partners.len()) {
                self.step(negated, character)? + self.partners.len()
            } else if thread == finish || self.group(thread).is_some() {
                continue;
            } else if pattern[thread] == b'*' {
                thread
            } else if is_ordinary(pattern[thread]) && !rules.fold_case {
                if character != Char(pattern[thread].into()) {
                    continue;
                }
                thread + 1
            } else if let (true, next) = rules.element(pattern, thread, character) {
                next
            } else {
                continue;
            };
            survivors += 1;
        }
        threads.truncate(survivors);
        let successor = self.settle(threads, finish)?;
        self.previous[index].successor = successor;
        Ok(successor)
    }

    /// The state of `threads` and of all that they reach without reading a character.
    fn settle(&mut self, mut threads: Vector<Thread>, finish: usize) -> Result<usize, TooDeep> {
        if stack::is_exhausted() {
            return Err(TooDeep);
        }
        self.round += 1;
        let round = self.round;
        // The list is both the queue of work and, in the slots already served, the result.
        let (mut kept, mut served) = (0, 0);
        while served < threads.len() {
            let thread = threads[served];
            served += 1;
            if mem::replace(&mut self.last_seen[thread], round) != round && !self.is_barred(thread) {
                threads[kept] = thread;
                kept += 1;
                if thread != finish {
                    self.follow(thread, &mut threads)?;
                }
            }
        }
        threads.truncate(kept);
        let is_member = |&thread: &Thread| self.last_seen[thread] == round;
        for (index, known) in self.states.iter().enumerate() {
            if known.finish == finish && known.threads.len() == kept && known.threads.iter().all(is_member) {
                return Ok(index);
            }
        }
        self.states.push(State { threads, finish, accepts: is_member(&finish), successor: NONE });
        self.last_seen.push(NONE);
        Ok(self.states.len() - 1)
    }

    #[inline(always)]
    fn is_barred(&self, thread: Thread) -> bool {
        let pattern = self.search.pattern;
        self.bars_wildcards
            && match self.group(thread) {
                Some((open, _)) => pattern[open] == b'!',
                None => starts_with_wildcard(&pattern[thread..]),
            }
    }

    /// Adds the threads that are one move from `thread`, with no character read.
    #[inline(never)]
    fn follow(&mut self, thread: Thread, pending: &mut Vector<Thread>) -> Result<(), TooDeep> {
        let pattern = self.search.pattern;
        if let Some(negated) = thread.checked_sub(self.partners.len()) {
            let negated = &self.states[negated];
            if !negated.accepts {
                pending.push(negated.finish + 1);
            }
            return Ok(());
        }
        let Some((open, close)) = self.group(thread) else {
            if pattern[thread] == b'*' {
                pending.push(thread + 1);
            }
            return Ok(());
        };
        let operator = pattern[open];
        if thread == close {
            pending.push(close + 1);
            if matches!(operator, b'*' | b'+') {
                pending.push(open);
            }
        } else if thread != open {
            pending.push(close);
        } else if operator == b'!' {
            let mut alternatives = Vector::new();
            self.enter(open, close, &mut alternatives);
            pending.push(self.settle(alternatives, close)? + self.partners.len());
        } else {
            self.enter(open, close, pending);
            if matches!(operator, b'*' | b'?') {
                pending.push(close);
            }
        }
        Ok(())
    }

    /// Adds the start of each alternative of a group.
    fn enter(&self, open: usize, close: usize, pending: &mut Vector<Thread>) {
        let mut at = open + 1;
        while at < close {
            if at == open + 1 || self.partners[at] == open {
                pending.push(at + 1);
            }
            at += 1;
        }
    }
}
