//! What the seeded property tests share.

extern crate std;

use alloc::vec::Vec;
use fastrand::Rng;

const QUICK_CASES: u64 = 20_000;

/// One generator for each case, seeded with its number. `BRACKISH_CASES` says how many.
pub fn cases() -> impl Iterator<Item = Rng> {
    let count = std::env::var("BRACKISH_CASES")
        .map_or(QUICK_CASES, |count| count.parse().expect("BRACKISH_CASES must be a number"));
    (0..count).map(Rng::with_seed)
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Up to `most` of `pieces`, joined.
pub fn sequence<T: AsRef<[u8]> + Copy>(rng: &mut Rng, pieces: &[T], most: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..rng.usize(..=most) {
        text.extend_from_slice(pick(rng, pieces).as_ref());
    }
    text
}
