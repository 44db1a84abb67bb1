//! A growable array that is one pointer wide.
//!
//! The length and capacity lie in front of the items. So a vector moves and returns in a register,
//! and one copy of the code that grows and frees it serves every item type. In a size-optimised
//! build that is both smaller and faster than `Vec`, whose method names it keeps.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error, realloc};
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};

pub type Bytes = Vector<u8>;

#[repr(C, align(8))]
struct Header {
    length: u32,
    /// The bytes after the header. 0 only for `EMPTY`.
    room: u32,
}

const HEADER: usize = size_of::<Header>();
const SMALLEST_BLOCK: usize = 32;
/// With the header, this many slices fill a block, and most commands have no more words.
const FEWEST_ITEMS: usize = 7;
/// The shell's allocator refuses more, with its own message.
pub const LARGEST_BLOCK: usize = 1 << 30;

/// Shared by every vector that has never held anything, and never written.
static EMPTY: Header = Header { length: 0, room: 0 };

/// # Safety
/// `size` must be at most a header above `LARGEST_BLOCK`.
unsafe fn layout(size: usize) -> Layout {
    // SAFETY: the size is far below `isize::MAX`, and the alignment is a power of two.
    unsafe { Layout::from_size_align_unchecked(size, align_of::<Header>()) }
}

/// The memory of a vector, whatever its items are. It points just past the header, so a slice needs no addition.
struct Block(NonNull<Header>);

/// # Safety
/// `items` must be the pointer of a live `Block`.
#[inline(always)]
unsafe fn header_of(items: NonNull<Header>) -> NonNull<Header> {
    // SAFETY: the header lies in the same allocation, or in `EMPTY`.
    unsafe { items.sub(1) }
}

impl Block {
    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: the header is `EMPTY`, or starts a live allocation.
        unsafe { header_of(self.0).as_ref() }
    }

    #[inline(always)]
    fn length(&self) -> usize {
        self.header().length as usize
    }

    /// # Safety
    /// The block must not be `EMPTY`, and must hold that many items.
    #[inline(always)]
    unsafe fn set_length(&mut self, length: usize) {
        // SAFETY: by the caller's promise.
        unsafe { header_of(self.0).as_mut().length = length as u32 };
    }

    /// # Safety
    /// `offset` must be within the room, or at its end.
    #[inline(always)]
    unsafe fn at(&self, offset: usize) -> *mut u8 {
        // SAFETY: by the caller's promise.
        unsafe { self.0.as_ptr().cast::<u8>().add(offset) }
    }

    /// # Safety
    /// `room` must be enough for the items that the block holds.
    unsafe fn grow(&mut self, room: usize) {
        if room > LARGEST_BLOCK - HEADER {
            too_large();
        }
        // The next power of two, and at least the smallest block.
        let size = 2 << ((room + HEADER - 1) | (SMALLEST_BLOCK - 1)).ilog2();
        let Header { length, room: old_room } = *self.header();
        // SAFETY: a block with room was allocated with that layout, and the new one fits a header.
        unsafe {
            let grown = match old_room {
                0 => alloc(layout(size)),
                _ => realloc(header_of(self.0).as_ptr().cast(), layout(old_room as usize + HEADER), size),
            };
            let header = NonNull::new(grown.cast()).unwrap_or_else(|| handle_alloc_error(layout(size)));
            header.write(Header { length, room: (size - HEADER) as u32 });
            self.0 = header.add(1);
        }
    }

    /// Adds one item of `size` bytes, for the caller to write.
    ///
    /// # Safety
    /// `size` must be that of the block's items, and the new one must be written before it is read.
    unsafe fn add(&mut self, size: usize) -> *mut u8 {
        let length = self.length();
        if length * size + size > self.header().room as usize {
            // SAFETY: by the caller's promise.
            return unsafe { self.grow_and_add(size) };
        }
        // SAFETY: there is room for the item, so this is not `EMPTY`.
        unsafe {
            self.set_length(length + 1);
            self.at(length * size)
        }
    }

    /// Kept apart, so that `add` has no register to save.
    ///
    /// # Safety
    /// As for `add`.
    unsafe fn grow_and_add(&mut self, size: usize) -> *mut u8 {
        // SAFETY: the new room is for more items than there are. The rest is the caller's promise.
        unsafe {
            self.grow((self.length() + 1).max(FEWEST_ITEMS) * size);
            self.add(size)
        }
    }

    /// Like `add`, before the item at `index`.
    ///
    /// # Safety
    /// As for `add`.
    unsafe fn open_gap(&mut self, index: usize, size: usize) -> *mut u8 {
        assert!(index <= self.length());
        // SAFETY: the items from the gap to the old end move up into the added room.
        unsafe {
            let end = self.add(size);
            let gap = self.at(index * size);
            ptr::copy(gap, gap.add(size), end.addr() - gap.addr());
            gap
        }
    }

    /// Forgets `count` items from `index` on, or none if there are fewer.
    ///
    /// # Safety
    /// `size` must be that of the block's items.
    unsafe fn close_gap(&mut self, index: usize, count: usize, size: usize) {
        let after = self.length().checked_sub(index).and_then(|rest| rest.checked_sub(count));
        let (Some(after), 1..) = (after, count) else { return };
        // SAFETY: the block holds those items, so it is not `EMPTY`.
        unsafe {
            ptr::copy(self.at((index + count) * size), self.at(index * size), after * size);
            self.set_length(index + after);
        }
    }
}

/// Most strings are short, and musl's `memcpy` takes long to get going.
///
/// # Safety
/// `target` must have room for `bytes`, and not overlap them.
pub unsafe fn copy_bytes(bytes: &[u8], target: *mut u8) {
    const SHORT: usize = 128;
    let (source, mut left) = (bytes.as_ptr(), bytes.len());
    // SAFETY: every offset is within both. A volatile read keeps the loop from becoming `memcpy` again.
    unsafe {
        if left > SHORT {
            return ptr::copy_nonoverlapping(source, target, left);
        }
        if left < size_of::<u64>() {
            while left > 0 {
                left -= 1;
                target.add(left).write(source.add(left).read_volatile());
            }
        }
        // Whole words, from the end. The last one copied may overlap the one before it.
        while left > 0 {
            left = left.saturating_sub(size_of::<u64>());
            target.add(left).cast::<u64>().write_unaligned(source.add(left).cast::<u64>().read_unaligned());
        }
    }
}

/// The allocator gets the chance to refuse in its own way.
#[cold]
fn too_large() -> ! {
    // SAFETY: the size is the most that `layout` takes, and is not zero.
    unsafe {
        let refused = layout(LARGEST_BLOCK + HEADER);
        // The compiler would drop an allocation that nothing uses.
        core::hint::black_box(alloc(refused));
        handle_alloc_error(refused)
    }
}

/// # Safety
/// `items` must be the pointer of a `Block`, and is not to be used again.
unsafe fn free(items: NonNull<Header>) {
    // SAFETY: a block with room was allocated with that layout.
    unsafe {
        let header = header_of(items);
        if let room @ 1.. = header.as_ref().room {
            dealloc(header.as_ptr().cast(), layout(room as usize + HEADER));
        }
    }
}

impl Drop for Block {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: this is the block's last use.
        unsafe { free(self.0) };
    }
}

pub struct Vector<T> {
    block: Block,
    items: PhantomData<T>,
}

impl<T> Vector<T> {
    #[inline(always)]
    pub const fn new() -> Self {
        const { assert!(align_of::<T>() <= HEADER && size_of::<T>() > 0) };
        // SAFETY: a reference is not null, this points to its end, and nothing writes through it.
        let empty = unsafe { NonNull::new_unchecked((&raw const EMPTY).cast_mut()).add(1) };
        Self { block: Block(empty), items: PhantomData }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.block.length()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        // A small item travels in registers, so one call is shorter. A large one is best built in place.
        if size_of::<T>() <= 2 * size_of::<usize>() {
            self.push_small(item)
        } else {
            self.push_in_place(item)
        }
    }

    fn push_small(&mut self, item: T) {
        self.push_in_place(item);
    }

    #[inline(always)]
    fn push_in_place(&mut self, item: T) {
        // SAFETY: `add` gives aligned room for one item.
        unsafe { self.block.add(size_of::<T>()).cast::<T>().write(item) };
    }

    #[inline(always)]
    pub fn insert(&mut self, index: usize, item: T) {
        // SAFETY: `open_gap` gives aligned room for one item.
        unsafe { self.block.open_gap(index, size_of::<T>()).cast::<T>().write(item) };
    }

    pub fn remove(&mut self, index: usize) -> T {
        // SAFETY: the item is read once, and then forgotten by the block.
        unsafe {
            let item = ptr::read(&self[index]);
            self.block.close_gap(index, 1, size_of::<T>());
            item
        }
    }

    pub fn pop(&mut self) -> Option<T> {
        // SAFETY: there is an item, so this is not `EMPTY`. It is read once, and then forgotten.
        unsafe {
            let item = ptr::read(self.last()?);
            self.block.set_length(self.len() - 1);
            Some(item)
        }
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        if let Some(rest @ [_, ..]) = self.get_mut(length..) {
            let rest = ptr::from_mut(rest);
            // SAFETY: there are items, so this is not `EMPTY`. They are forgotten before they are dropped.
            unsafe {
                self.block.set_length(length);
                rest.drop_in_place();
            }
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.truncate(0);
    }
}

impl<T: Copy> Vector<T> {
    /// Adds copies of `item` until there are at least `length`.
    pub fn fill_to(&mut self, length: usize, item: T) {
        while self.len() < length {
            self.push(item);
        }
    }

    #[inline(always)]
    pub fn remove_range(&mut self, start: usize, count: usize) {
        // SAFETY: the size is that of the items.
        unsafe { self.block.close_gap(start, count, size_of::<T>()) };
    }
}

impl Bytes {
    pub fn of(bytes: &[u8]) -> Self {
        let mut copy = Self::new();
        copy.append(bytes);
        copy
    }

    /// One after the other.
    pub fn of_both(first: &[u8], second: &[u8]) -> Self {
        let mut both = Self::of(first);
        both.append(second);
        both
    }

    pub fn append(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            // SAFETY: the room cannot overlap a shared slice, and is filled before it is read.
            unsafe {
                let room = self.spare(bytes.len());
                self.keep(bytes.len());
                copy_bytes(bytes, room);
            }
        }
    }

    /// Empties it for `needed` new bytes, giving up room that is large and far beyond that.
    pub fn recycle(&mut self, needed: usize) {
        const ALWAYS_KEPT: usize = 4 << 10;
        let room = self.block.header().room as usize;
        if room > ALWAYS_KEPT && needed < room / 4 { *self = Self::new() } else { self.clear() }
    }

    /// Removes the last byte if it is `byte`.
    pub fn strip(&mut self, byte: u8) -> bool {
        let is_last = self.last() == Some(&byte);
        if is_last {
            self.pop();
        }
        is_last
    }

    /// Room for `count` more bytes.
    #[inline(always)]
    pub fn spare(&mut self, count: usize) -> *mut u8 {
        if count > self.block.header().room as usize - self.len() {
            // SAFETY: that is more than the bytes in use.
            unsafe { self.block.grow(self.len().saturating_add(count)) };
        }
        // SAFETY: the bytes in use lie within the room.
        unsafe { self.block.at(self.len()) }
    }

    /// # Safety
    /// `count` must not be 0, and that many bytes of the room from `spare` must be written before they are read.
    #[inline(always)]
    pub unsafe fn keep(&mut self, count: usize) {
        // SAFETY: by the caller's promise.
        unsafe { self.block.set_length(self.len() + count) };
    }
}

impl<T> Drop for Vector<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the items are live, and are not used again.
        unsafe { ptr::drop_in_place::<[T]>(&mut **self) };
    }
}

impl<T> Default for Vector<T> {
    #[inline(always)]
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for Vector<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: that many items follow the header.
        unsafe { core::slice::from_raw_parts(self.block.at(0).cast(), self.len()) }
    }
}

impl<T> DerefMut for Vector<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`.
        unsafe { core::slice::from_raw_parts_mut(self.block.at(0).cast(), self.len()) }
    }
}

impl Clone for Bytes {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::of(self)
    }
}

impl<'v, T> IntoIterator for &'v Vector<T> {
    type Item = &'v T;
    type IntoIter = core::slice::Iter<'v, T>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'v, T> IntoIterator for &'v mut Vector<T> {
    type Item = &'v mut T;
    type IntoIter = core::slice::IterMut<'v, T>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::rc::Rc;
    use alloc::vec::Vec;

    #[test]
    fn behaves_as_vec_does_and_drops_each_item_once() {
        let mut rng = fastrand::Rng::with_seed(7);
        let token = Rc::new(());
        let (mut ours, mut model) = (Vector::new(), Vec::new());
        for number in 0..20_000 {
            let place = rng.usize(..=model.len());
            match rng.u8(..200) {
                0 => {
                    ours.truncate(place);
                    model.truncate(place);
                }
                1..30 => assert_eq!(ours.pop().map(|(number, _)| number), model.pop()),
                30..60 if place < model.len() => assert_eq!(ours.remove(place).0, model.remove(place)),
                _ => {
                    ours.insert(place, (number, token.clone()));
                    model.insert(place, number);
                }
            }
            assert!(ours.iter().map(|item| item.0).eq(model.iter().copied()));
            assert_eq!(Rc::strong_count(&token), model.len() + 1);
        }
        drop(ours);
        assert_eq!(Rc::strong_count(&token), 1);
    }

    #[test]
    fn edits_bytes() {
        let mut bytes = Bytes::new();
        bytes.clear();
        bytes.append(b"");
        bytes.remove_range(0, 0);
        bytes.append(b"abcdef");
        bytes.remove_range(1, 2);
        bytes.remove_range(1, usize::MAX);
        bytes.remove_range(usize::MAX, 2);
        bytes.fill_to(6, b'.');
        assert!(bytes.strip(b'.') && !bytes.strip(b'f'));
        assert_eq!(&*bytes, b"adef.");
    }
}
