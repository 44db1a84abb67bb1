//! A size-class allocator for a process with one thread.
//!
//! Rust passes each block's size back on release, so blocks need no header. It is several times
//! faster than musl's `malloc`, and keeps that out of the binary. Before it asks the kernel for more, it
//! joins neighbouring free blocks, so that memory freed in one class serves the others.

use super::{Fd, own_process};
use crate::memory::vector::LARGEST_BLOCK;
use core::alloc::{GlobalAlloc, Layout};
use core::cell::{Cell, UnsafeCell};
use core::ptr::null_mut;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Classes are powers of two from this size, which is also the alignment of every block.
const SMALLEST: usize = 16;
/// Larger blocks are mapped one by one, so that the kernel gets them back.
const LARGEST: usize = 64 << 10;
const REGION: usize = 2 * LARGEST;
/// In a smaller heap, joining free blocks costs more time than the memory is worth.
const WORTH_JOINING: usize = 2 << 20;
/// Joining sorts every free run again, so it waits until the heap has grown by this much for each, or by an eighth.
const GROWTH_PER_RUN: usize = 1024;

const WORTH_POPULATING: usize = 8 * REGION;
/// The `test` applets free too little for recycling to be worth its bytes.
const RECYCLES: bool = cfg!(feature = "tiny");

static MAPPED: AtomicUsize = AtomicUsize::new(0);

/// The bytes that the heap now has from the kernel.
#[inline(always)]
pub fn mapped_bytes() -> usize {
    MAPPED.load(Relaxed)
}

fn note_mapping(added: usize, removed: usize) {
    MAPPED.store(mapped_bytes() + added - removed, Relaxed);
}

#[repr(align(16))]
struct FirstRegion(UnsafeCell<[u8; LARGEST]>);

/// The start of a free block. The size is written only while blocks are being joined.
struct Free {
    next: *mut Free,
    size: usize,
}

#[repr(C)]
pub struct Heap {
    /// By class, the head of a list threaded through the free blocks.
    free: [Cell<*mut Free>; LARGEST.ilog2() as usize + 1],
    /// The area that new blocks are cut from. It is null until `first` has been taken.
    area: Cell<*mut u8>,
    room: Cell<usize>,
    /// How many more regions are mapped before joining is tried again, which keeps its cost linear.
    patience: Cell<usize>,
    /// Costs no system call, and no memory until it is touched.
    first: FirstRegion,
}

// SAFETY: `Heap::new` requires that only one thread allocates.
unsafe impl Sync for Heap {}

/// The power of two of the smallest block that holds `size` bytes.
#[inline(always)]
fn class_of(size: usize) -> usize {
    ((size - 1) | (SMALLEST - 1)).ilog2() as usize + 1
}

#[cold]
fn out_of_memory() -> ! {
    _ = own_process::reclaim().write_all(Fd::STDERR, b"brackish: out of memory\n");
    super::exit(2)
}

/// The memory that `mmap` or `mremap` returned. A failure ends the process.
fn mapped(address: libc::c_long) -> *mut u8 {
    if address == -1 { out_of_memory() } else { core::ptr::with_exposed_provenance_mut(address as usize) }
}

fn map(size: usize) -> *mut u8 {
    if size > LARGEST_BLOCK {
        out_of_memory();
    }
    note_mapping(size, 0);
    // Pages cost less time in one call than in a fault each. In a small heap the unused ones would weigh more.
    let eagerness =
        if RECYCLES && size == REGION && mapped_bytes() > WORTH_POPULATING { libc::MAP_POPULATE } else { 0 };
    let (protection, flags) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | eagerness);
    mapped(map_anonymous(size, protection, flags))
}

/// musl's wrapper is larger, since it checks the arguments and minds other threads.
#[cfg(not(any(target_arch = "riscv32", target_arch = "s390x")))]
fn map_anonymous(size: usize, protection: libc::c_int, flags: libc::c_int) -> libc::c_long {
    #[cfg(target_pointer_width = "64")]
    use libc::SYS_mmap;
    #[cfg(target_pointer_width = "32")]
    use libc::SYS_mmap2 as SYS_mmap;
    // SAFETY: a new anonymous mapping touches nothing that exists.
    unsafe { libc::syscall(SYS_mmap, 0usize, size, protection as usize, flags as usize, -1isize, 0usize) }
}

/// On s390x the raw call takes its arguments in a block of memory. For riscv32 it has no one name.
#[cfg(any(target_arch = "riscv32", target_arch = "s390x"))]
fn map_anonymous(size: usize, protection: libc::c_int, flags: libc::c_int) -> libc::c_long {
    // SAFETY: a new anonymous mapping touches nothing that exists.
    unsafe { libc::mmap(null_mut(), size, protection, flags, -1, 0) }.expose_provenance() as libc::c_long
}

/// Sorts a list by address, with a merge sort.
///
/// # Safety
/// Every link must be null or lead to a free block.
unsafe fn sorted(mut list: *mut Free) -> *mut Free {
    // SAFETY: by the caller's promise.
    unsafe {
        if list.is_null() || (*list).next.is_null() {
            return list;
        }
        let (mut left, mut right) = (null_mut(), null_mut());
        // Deals the blocks to the two halves in turn.
        while !list.is_null() {
            let rest = core::mem::replace(&mut (*list).next, left);
            left = right;
            right = list;
            list = rest;
        }
        left = sorted(left);
        right = sorted(right);
        let mut link = &raw mut list;
        // `left` is made the half with the lower head, and gives that up.
        while !right.is_null() {
            if left.is_null() || right < left {
                core::mem::swap(&mut left, &mut right);
            }
            *link = left;
            link = &raw mut (*left).next;
            left = *link;
        }
        *link = left;
        list
    }
}

impl Heap {
    /// # Safety
    /// Only one thread may use the heap, and only for alignments of at most 16.
    pub const unsafe fn new() -> Self {
        Self {
            free: [const { Cell::new(null_mut()) }; LARGEST.ilog2() as usize + 1],
            area: Cell::new(null_mut()),
            room: Cell::new(0),
            patience: Cell::new(0),
            first: FirstRegion(UnsafeCell::new([0; LARGEST])),
        }
    }

    #[inline(never)]
    fn cut(&self, class: usize) -> *mut u8 {
        let size = 1 << class;
        loop {
            // Memory that has been in use costs no further page.
            for larger in class..if RECYCLES { self.free.len() } else { 0 } {
                if !self.free[larger].get().is_null() {
                    let block = self.take(1 << larger);
                    // SAFETY: the rest of the block is out of use.
                    unsafe { self.give_back_run(block.add(size), (1 << larger) - size) };
                    return block;
                }
            }
            if self.room.get() >= size {
                break;
            }
            let (area, room) = self.new_area();
            self.area.set(area);
            self.room.set(room);
        }
        self.room.set(self.room.get() - size);
        self.area.replace(self.area.get().wrapping_add(size))
    }

    /// An area in the place of the present one. It is empty if free blocks have been joined instead.
    fn new_area(&self) -> (*mut u8, usize) {
        if self.area.get().is_null() {
            return (self.first.0.get().cast(), LARGEST);
        }
        if RECYCLES {
            // SAFETY: nothing has been cut from the rest of the area.
            unsafe { self.give_back_run(self.area.get(), self.room.get()) };

            if self.patience.get() == 0 && mapped_bytes() > WORTH_JOINING {
                let regions = self.join_free_blocks() / (REGION / GROWTH_PER_RUN);
                self.patience.set(1 + regions.min(mapped_bytes() / 8 / REGION));
                return (self.area.get(), 0);
            }
            self.patience.set(self.patience.get().saturating_sub(1));
        }
        (map(REGION), REGION)
    }

    /// Returns how many runs of free memory there are.
    fn join_free_blocks(&self) -> usize {
        let (mut all, mut runs) = (null_mut::<Free>(), 0);
        // SAFETY: free blocks are the heap's own, and each has room for a `Free`.
        unsafe {
            for (class, head) in self.free.iter().enumerate() {
                let mut block = head.replace(null_mut());
                while !block.is_null() {
                    let next = (*block).next;
                    block.write(Free { next: all, size: 1 << class });
                    all = block;
                    block = next;
                }
            }
            all = sorted(all);
            while !all.is_null() {
                let (start, mut size) = (all, 0);
                while all == start.wrapping_byte_add(size) {
                    size += (*all).size;
                    all = (*all).next;
                }
                self.give_back_run(start.cast(), size);
                runs += 1;
            }
        }
        runs
    }

    /// # Safety
    /// The memory must be the heap's and out of use, and its size a multiple of `SMALLEST`.
    unsafe fn give_back_run(&self, start: *mut u8, mut size: usize) {
        while size > 0 {
            let piece = 1 << size.min(LARGEST).ilog2();
            size -= piece;
            // SAFETY: by the caller's promise.
            unsafe { self.give_back(start.add(size), piece) };
        }
    }

    fn take(&self, size: usize) -> *mut u8 {
        let class = class_of(size);
        let Some(head) = self.free.get(class) else { return map(size) };
        let block = head.get();
        if block.is_null() {
            return self.cut(class);
        }
        // SAFETY: a free block starts with the address of the next one.
        head.set(unsafe { (*block).next });
        block.cast()
    }

    /// # Safety
    /// `block` must have come from `take` with a size of the same class, and be out of use.
    unsafe fn give_back(&self, block: *mut u8, size: usize) {
        match self.free.get(class_of(size)) {
            // SAFETY: every block has room and alignment for an address.
            Some(head) => unsafe { (*block.cast::<Free>()).next = head.replace(block.cast()) },
            None => {
                note_mapping(0, size);
                // SAFETY: a block this large is a mapping of its own.
                _ = unsafe { super::system!(SYS_munmap, block, size) }
            }
        }
    }
}

// SAFETY: blocks are disjoint, at least as large as asked and aligned to 16.
unsafe impl GlobalAlloc for Heap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.take(layout.size())
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: by the trait's contract.
        unsafe { self.give_back(block, layout.size()) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        let size = layout.size();
        if size.min(new_size) > LARGEST {
            note_mapping(new_size, size);
            // SAFETY: a block this large is a mapping of its own.
            return mapped(unsafe {
                libc::syscall(libc::SYS_mremap, block, size, new_size, libc::MREMAP_MAYMOVE as usize)
            });
        }
        if class_of(size) == class_of(new_size) {
            return block;
        }
        let moved = self.take(new_size);
        // SAFETY: both blocks hold the smaller size, and the old one is not used again.
        unsafe {
            core::ptr::copy_nonoverlapping(block, moved, size.min(new_size));
            self.give_back(block, size);
        }
        moved
    }
}

#[cfg(test)]
mod tests;
