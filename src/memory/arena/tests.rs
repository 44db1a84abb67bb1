//! An arena against a model of its pieces. The sanitizer sees only whole chunks.

use super::*;
use crate::testing::generate::{cases, pick};
use crate::testing::meter::held_bytes;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::ops::Range;
use fastrand::Rng;

fn span<T: ?Sized>(piece: &T) -> Range<usize> {
    let start = core::ptr::from_ref(piece).addr();
    start..start + size_of_val(piece)
}

/// The bytes after each chunk's header.
fn chunk_spans(arena: &Arena) -> Vec<Range<usize>> {
    let (mut spans, mut next) = (Vec::new(), arena.chunk.get());
    // SAFETY: each link is null or leads to a chunk of this arena.
    while let Some(chunk) = unsafe { next.as_ref() } {
        spans.push(span(chunk).end..next.addr() + chunk.size);
        next = chunk.previous;
    }
    spans
}

/// A list, and what it should hold.
struct ModelList<'a, T>(Builder<'a, T>, Vec<T>);

impl<'a, T: Copy + PartialEq + Debug> ModelList<'a, T> {
    fn new() -> Self {
        Self(Builder::new(), Vec::new())
    }

    fn push(&mut self, arena: &'a Arena, item: T) {
        self.0.push(arena, item);
        self.1.push(item);
    }

    /// Returns where its nodes lie.
    fn check(&self) -> impl Iterator<Item = Range<usize>> {
        let Self(Builder { list, .. }, items) = self;
        assert_eq!(&list.into_iter().copied().collect::<Vec<_>>(), items);
        assert_eq!((list.is_empty(), list.first()), (items.is_empty(), items.first()));
        assert_eq!(list.only(), items.first().filter(|_| items.len() == 1));
        core::iter::successors(Some(*list), |list| Some(list.split()?.1)).filter_map(|list| list.0.map(span))
    }
}

/// Often one that just fits, or just does not.
fn length_for(arena: &Arena, rng: &mut Rng) -> usize {
    let edge = pick(rng, &[0, 0, 0, 40, 40, arena.room.get(), CHUNK - size_of::<Chunk>(), 3 * CHUNK]);
    (edge + rng.usize(..=2 * ALIGNMENT)).saturating_sub(ALIGNMENT)
}

fn fill_and_check(arena: &Arena, rng: &mut Rng) {
    let (mut texts, mut values, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    let (mut small, mut large) = (ModelList::new(), ModelList::new());
    for _ in 0..rng.usize(..60) {
        let number = rng.u64(..);
        match rng.u8(..6) {
            0 => {
                let mut text = alloc::vec![0; length_for(arena, rng)];
                rng.fill(&mut text);
                texts.push((arena.bytes(&text), text));
            }
            1 => values.push((arena.store([number as u8; 3]), [number as u8; 3])),
            2 => cells.push((arena.later(number), number)),
            3 if !cells.is_empty() => {
                let index = rng.usize(..cells.len());
                let ((_, cell), wanted) = &mut cells[index];
                cell.set(number);
                *wanted = number;
            }
            4 => small.push(arena, number as u8),
            _ => large.push(arena, [number; 9]),
        }
    }
    assert!(texts.iter().all(|(piece, wanted)| piece == wanted));
    assert!(values.iter().all(|(piece, wanted)| *piece == wanted));
    assert!(cells.iter().all(|((later, _), wanted)| later.get() == *wanted));

    let mut spans: Vec<_> = small.check().chain(large.check()).collect();
    spans.extend(texts.iter().map(|(piece, _)| span(*piece)));
    spans.extend(values.iter().map(|(piece, _)| span(*piece)));
    spans.extend(cells.iter().map(|((_, cell), _)| span(*cell)));
    spans.sort_by_key(|piece| (piece.start, piece.end));
    assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start), "pieces overlap");
    let chunks = chunk_spans(arena);
    for piece in spans {
        assert_eq!(piece.start % ALIGNMENT, 0);
        assert!(chunks.iter().any(|chunk| chunk.start <= piece.start && piece.end <= chunk.end));
    }
}

#[test]
fn pieces_stay_apart_and_are_all_freed() {
    for mut rng in cases() {
        let held = held_bytes();
        fill_and_check(&Arena::new(), &mut rng);
        assert_eq!(held_bytes(), held);
    }
}
