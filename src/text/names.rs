//! The names of variables, functions and commands, each resolved once to a small number.

use crate::memory::vector::{Bytes, Vector};
use crate::text::ByteSet;
use alloc::rc::Rc;

pub const NAME_BYTES: ByteSet =
    ByteSet::of(b"_").with_range(b'0', b'9').with_range(b'A', b'Z').with_range(b'a', b'z');

/// The length of the name that `text` starts with, or 0.
pub fn name_length(text: &[u8]) -> usize {
    if matches!(text, [b'0'..=b'9', ..]) { 0 } else { NAME_BYTES.span(text) }
}

pub fn is_name(text: &[u8]) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(pub u32);

impl Symbol {
    const NONE: Self = Self(u32::MAX);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Keeps a symbol's number from being reused.
pub type Pin = Rc<Bytes>;

pub fn pin_of(text: &[u8]) -> Pin {
    Rc::new(Bytes::of(text))
}

struct Entry {
    /// `None` when the number is free.
    text: Option<Pin>,
    /// The next entry in the same bucket, or the next free one.
    next: Symbol,
    /// See `Names::pin_once`.
    place: u32,
}

pub struct Names {
    entries: Vector<Entry>,
    buckets: Vector<Symbol>,
    free: Symbol,
    /// How many more names may be added before a sweep is worth its time.
    allowance: isize,
}

const FIRST_BUCKETS: usize = 128;
/// The names of a function that is only defined are waste, so sweeps come early.
const LEAST_ALLOWANCE: isize = 32;
/// How many more names may be added while a sweep would cost a process.
const GRACE: isize = 512;

impl Names {
    pub fn new() -> Self {
        let mut names = Self {
            entries: Vector::new(),
            buckets: Vector::new(),
            free: Symbol::NONE,
            allowance: LEAST_ALLOWANCE,
        };
        names.relink(FIRST_BUCKETS);
        names
    }

    fn bucket(&self, name: &[u8]) -> usize {
        let (mut hash, mut rest) = (0u32, name);
        loop {
            let piece;
            (piece, rest) = match rest {
                [a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
                [byte, rest @ ..] => ((*byte).into(), rest),
                [] => return hash as usize & (self.buckets.len() - 1),
            };
            // The product's high bits depend on every byte, and the next round or the bucket uses the low ones.
            hash = (hash ^ piece).wrapping_mul(0x9e37_79b1).swap_bytes();
        }
    }

    pub fn find(&self, name: &[u8]) -> Option<Symbol> {
        self.find_in(self.bucket(name), name)
    }

    fn find_in(&self, bucket: usize, name: &[u8]) -> Option<Symbol> {
        let mut symbol = self.buckets[bucket];
        loop {
            let entry = self.entries.get(symbol.index())?;
            if entry.text.as_ref().is_some_and(|text| text[..] == *name) {
                return Some(symbol);
            }
            symbol = entry.next;
        }
    }

    /// The symbol stays valid until the next sweep, or for as long as it is pinned.
    pub fn intern(&mut self, name: &[u8]) -> Symbol {
        let bucket = self.bucket(name);
        if let Some(symbol) = self.find_in(bucket, name) {
            return symbol;
        }
        if self.free == Symbol::NONE {
            self.free = Symbol(self.entries.len() as u32);
            self.entries.push(Entry { text: None, next: Symbol::NONE, place: 0 });
        }
        let symbol = self.free;
        let entry = &mut self.entries[symbol.index()];
        entry.text = Some(pin_of(name));
        self.free = entry.next;
        entry.next = self.buckets[bucket];
        self.buckets[bucket] = symbol;
        self.allowance -= 1;
        if self.entries.len() > self.buckets.len() {
            self.relink(self.buckets.len() * 4);
        }
        symbol
    }

    /// One more than the highest symbol.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Finds the pin of `symbol` in `pins`, or else adds one, in constant time.
    ///
    /// Each name remembers its place in the last list that took it. That is believed if the list agrees.
    #[inline(always)]
    pub fn pin_once<'v, T: Default>(
        &mut self,
        symbol: Symbol,
        pins: &'v mut Vector<(Option<Pin>, T)>,
    ) -> &'v mut T {
        let Entry { text, place, .. } = &mut self.entries[symbol.index()];
        let address = |pin: &Option<Pin>| pin.as_ref().map_or(core::ptr::null(), Rc::as_ptr);
        if pins.get(*place as usize).is_none_or(|(pin, _)| address(pin) != address(text)) {
            *place = pins.len() as u32;
            pins.push((text.clone(), T::default()));
        }
        &mut pins[*place as usize].1
    }

    pub fn pin(&self, symbol: Symbol) -> Option<Pin> {
        self.entries[symbol.index()].text.clone()
    }

    pub fn text(&self, symbol: Symbol) -> &[u8] {
        self.entries[symbol.index()].text.as_ref().map_or(b"", |text| text)
    }

    #[inline(always)]
    pub fn needs_sweep(&self) -> bool {
        self.allowance < 0
    }

    #[inline(always)]
    pub fn is_sweep_overdue(&self) -> bool {
        self.allowance < -GRACE
    }

    /// Frees each name that is not pinned and that `release` agrees to give up.
    pub fn sweep(&mut self, release: &mut dyn FnMut(Symbol) -> bool) {
        self.allowance = LEAST_ALLOWANCE.max(self.entries.len() as isize / 4);
        for (index, entry) in self.entries.iter_mut().enumerate() {
            if entry.text.as_ref().is_some_and(|text| Rc::strong_count(text) == 1)
                && release(Symbol(index as u32))
            {
                entry.text = None;
            }
        }
        self.relink(self.buckets.len());
    }

    fn relink(&mut self, bucket_count: usize) {
        self.buckets.clear();
        self.buckets.fill_to(bucket_count, Symbol::NONE);
        self.free = Symbol::NONE;
        for index in 0..self.entries.len() {
            let bucket = self.entries[index].text.as_ref().map(|text| self.bucket(text));
            let head = bucket.map_or(&mut self.free, |bucket| &mut self.buckets[bucket]);
            self.entries[index].next = core::mem::replace(head, Symbol(index as u32));
        }
    }
}
