//! Memory that is handed out piece by piece and freed all at once.
//!
//! Syntax trees and expanded words live here. Nothing in an arena has a destructor, so a tree of
//! any depth is dropped without recursion.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::cell::Cell;
use core::marker::PhantomData;
use core::ptr::{NonNull, null_mut};

const ALIGNMENT: usize = 8;
/// Each function keeps its tree, so the unused end of a larger chunk would cost pages.
const CHUNK: usize = 1024;

/// The start of each block that an arena has taken from the allocator.
#[repr(align(8))]
struct Chunk {
    previous: *mut Chunk,
    size: usize,
}

pub struct Arena {
    chunk: Cell<*mut Chunk>,
    /// The free bytes after the newest chunk's header. Pieces are cut from their far end.
    room: Cell<usize>,
}

/// # Safety
/// `size` must exceed that of a value or slice that exists by a chunk at most.
unsafe fn layout(size: usize) -> Layout {
    // SAFETY: such a size is far below `isize::MAX`, and the alignment is a power of two.
    unsafe { Layout::from_size_align_unchecked(size, ALIGNMENT) }
}

impl Arena {
    #[inline(always)]
    pub fn new() -> Self {
        Self { chunk: Cell::new(null_mut()), room: Cell::new(0) }
    }

    /// # Safety
    /// `size` must be that of a value or slice, rounded up to a multiple of `ALIGNMENT`.
    unsafe fn take(&self, size: usize) -> *mut u8 {
        // SAFETY: by the caller's promise.
        unsafe { self.take_inline(size) }
    }

    /// # Safety
    /// As for `take`.
    #[inline(always)]
    unsafe fn take_inline(&self, size: usize) -> *mut u8 {
        // SAFETY: by the caller's promise, and `cut` has the room. An arena without a chunk has none, even for 0.
        unsafe { if size < self.room.get() { self.cut(size) } else { self.cut_from_new_chunk(size) } }
    }

    /// # Safety
    /// As for `take`, and the newest chunk must have that much room.
    #[inline(always)]
    unsafe fn cut(&self, size: usize) -> *mut u8 {
        self.room.set(self.room.get() - size);
        self.chunk.get().wrapping_add(1).cast::<u8>().wrapping_add(self.room.get())
    }

    /// # Safety
    /// As for `take`.
    unsafe fn cut_from_new_chunk(&self, size: usize) -> *mut u8 {
        let previous = self.chunk.get();
        let total = CHUNK.max(size + size_of::<Chunk>());
        // SAFETY: the size is not zero, and the new block has room and alignment for the header and the piece.
        unsafe {
            let chunk = alloc(layout(total)).cast::<Chunk>();
            if chunk.is_null() {
                handle_alloc_error(layout(total));
            }
            chunk.write(Chunk { previous, size: total });
            self.chunk.set(chunk);
            self.room.set(total - size_of::<Chunk>());
            self.cut(size)
        }
    }

    #[inline(always)]
    fn place<T>(&self, value: T) -> &T {
        const { assert!(align_of::<T>() <= ALIGNMENT && !core::mem::needs_drop::<T>()) };
        // SAFETY: the size is rounded up. The slot is fresh, aligned and large enough, and lives as long as the arena.
        unsafe {
            let slot = self.take(size_of::<T>().next_multiple_of(ALIGNMENT)).cast::<T>();
            slot.write(value);
            &*slot
        }
    }

    #[inline(always)]
    pub fn store<T: Copy>(&self, value: T) -> &T {
        self.place(value)
    }

    pub fn bytes(&self, bytes: &[u8]) -> &[u8] {
        let rounded_up = (bytes.len() + ALIGNMENT - 1) & !(ALIGNMENT - 1);
        // SAFETY: as in `place`.
        unsafe {
            let slot = self.take_inline(rounded_up);
            crate::memory::vector::copy_bytes(bytes, slot);
            core::slice::from_raw_parts(slot, bytes.len())
        }
    }

    /// A value that can be read at once and replaced through the cell later.
    pub fn later<T: Copy>(&self, initial: T) -> (Later<'_, T>, &Cell<T>) {
        let cell = self.place(Cell::new(initial));
        (Later(NonNull::from(cell).cast(), PhantomData), cell)
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        let mut chunk = self.chunk.get();
        while !chunk.is_null() {
            // SAFETY: each chunk was allocated with this size, and no borrow outlives the arena.
            unsafe {
                let Chunk { previous, size } = chunk.read();
                dealloc(chunk.cast(), layout(size));
                chunk = previous;
            }
        }
    }
}

/// The reading side of a cell. Unlike `&Cell<T>`, it lets the lifetimes in `T` shorten.
#[derive(Clone, Copy)]
pub struct Later<'a, T>(NonNull<T>, PhantomData<&'a T>);

impl<T: Copy> Later<'_, T> {
    pub fn get(self) -> T {
        // SAFETY: the pointer is to a live cell, which is only ever copied in and out.
        unsafe { self.0.read() }
    }
}

#[repr(C)]
struct Node<T> {
    /// The next `Node<T>` or null. It is untyped for the same reason as `Later`.
    next: Cell<*const ()>,
    item: T,
}

/// A linked list in an arena.
#[repr(transparent)]
pub struct List<'a, T>(Option<&'a Node<T>>);

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<'a, T> List<'a, T> {
    pub const EMPTY: Self = Self(None);

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    /// The first item and the rest.
    #[inline(always)]
    pub fn split(self) -> Option<(&'a T, Self)> {
        let node = self.0?;
        // SAFETY: only `link` sets the link, to a node of the same type and arena.
        Some((&node.item, Self(unsafe { node.next.get().cast::<Node<T>>().as_ref() })))
    }

    #[inline(always)]
    pub fn first(self) -> Option<&'a T> {
        Some(&self.0?.item)
    }

    /// The item of a list that has exactly one.
    #[inline(always)]
    pub fn only(self) -> Option<&'a T> {
        let (item, rest) = self.split()?;
        if rest.is_empty() { Some(item) } else { None }
    }
}

impl<'a, T: Copy> List<'a, T> {
    pub fn of(arena: &'a Arena, item: T) -> Self {
        let mut builder = Builder::new();
        builder.push(arena, item);
        builder.list
    }
}

impl<'a, T> IntoIterator for List<'a, T> {
    type Item = &'a T;
    type IntoIter = Items<'a, T>;

    #[inline(always)]
    fn into_iter(self) -> Items<'a, T> {
        Items(self)
    }
}

pub struct Items<'a, T>(List<'a, T>);

impl<'a, T> Iterator for Items<'a, T> {
    type Item = &'a T;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a T> {
        let item;
        (item, self.0) = self.0.split()?;
        Some(item)
    }
}

/// A list in the making.
#[repr(C)]
pub struct Builder<'a, T> {
    pub list: List<'a, T>,
    last: *mut u8,
    /// Keeps shorter-lived items from being linked behind longer-lived ones.
    invariant: PhantomData<Cell<&'a T>>,
}

impl<'a, T: Copy> Builder<'a, T> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { list: List::EMPTY, last: null_mut(), invariant: PhantomData }
    }

    #[inline(always)]
    pub fn push(&mut self, arena: &'a Arena, item: T) {
        // As in `Vector::push`, a small item travels in registers, and a large one is built in place.
        if size_of::<T>() <= 2 * size_of::<usize>() {
            self.push_small(arena, item)
        } else {
            self.push_in_place(arena, item)
        }
    }

    fn push_small(&mut self, arena: &'a Arena, item: T) {
        self.push_in_place(arena, item);
    }

    #[inline(always)]
    fn push_in_place(&mut self, arena: &'a Arena, item: T) {
        const { assert!(align_of::<T>() <= ALIGNMENT) };
        let size = size_of::<Node<T>>().next_multiple_of(ALIGNMENT);
        // SAFETY: builders have one layout whatever their item, as a list is one pointer. The node has room for
        // the item, which is written before anything can read the list.
        unsafe {
            let node = link(arena, &mut *core::ptr::from_mut(self).cast(), size).cast::<Node<T>>();
            (&raw mut (*node).item).write(item);
        }
    }
}

/// A builder as `link` sees it.
#[repr(C)]
struct Ends {
    first: *mut u8,
    last: *mut u8,
}

/// Adds a node of `size` bytes, whose item is for the caller to write. One copy serves every type of item.
///
/// # Safety
/// `ends` must be those of a builder whose arena is live, and `size` that of its nodes, rounded up as for `take`.
unsafe fn link(arena: &Arena, ends: &mut Ends, size: usize) -> *mut u8 {
    // SAFETY: by the caller's promise both are live nodes, and a node starts with its link.
    unsafe {
        let node = arena.take_inline(size);
        let previous = core::mem::replace(&mut ends.last, node);
        node.cast::<*mut u8>().write(null_mut());
        if previous.is_null() {
            ends.first = node
        } else {
            previous.cast::<*mut u8>().write(node)
        }
        node
    }
}

#[cfg(test)]
mod tests;
