//! A size-class allocator for a process with one thread.
//!
//! Rust passes each block's size back on release, so blocks need no header. It is several times
//! faster than musl's `malloc`, and keeps that out of the binary.

use super::Fd;
use core::alloc::{GlobalAlloc, Layout};
use core::cell::{Cell, UnsafeCell};
use core::ptr::null_mut;

/// Classes are powers of two from this size, which is also the alignment of every block.
const SMALLEST: usize = 16;
/// Larger blocks are mapped one by one, so that the kernel gets them back.
const LARGEST: usize = 128 << 10;
const REGION: usize = 512 << 10;

#[repr(align(16))]
struct FirstRegion(UnsafeCell<[u8; REGION]>);

#[repr(C)]
pub struct Heap {
    /// By class, the head of a list threaded through the free blocks.
    free: [Cell<*mut u8>; LARGEST.ilog2() as usize + 1],
    /// The region that new blocks are cut from, or null for `first`.
    region: Cell<*mut u8>,
    used: Cell<usize>,
    /// Costs no system call, and no memory until it is touched.
    first: FirstRegion,
}

// SAFETY: `Heap::new` requires that only one thread allocates.
unsafe impl Sync for Heap {}

#[inline(always)]
fn class_of(size: usize) -> usize {
    ((size - 1) | (SMALLEST - 1)).ilog2() as usize + 1
}

#[cold]
pub fn out_of_memory() -> ! {
    _ = Fd::STDERR.write_all(b"brackish: out of memory\n");
    super::exit(2)
}

fn mapped(address: libc::c_long) -> *mut u8 {
    if address == -1 { out_of_memory() } else { core::ptr::with_exposed_provenance_mut(address as usize) }
}

fn map(size: usize) -> *mut u8 {
    #[cfg(target_pointer_width = "64")]
    use libc::SYS_mmap;
    #[cfg(target_pointer_width = "32")]
    use libc::SYS_mmap2 as SYS_mmap;
    let (protection, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: a new anonymous mapping touches nothing that exists.
    mapped(unsafe {
        libc::syscall(SYS_mmap, 0usize, size, protection as usize, flags as usize, -1isize, 0usize)
    })
}

impl Heap {
    /// # Safety
    /// Only one thread may use the heap, and only for alignments of at most 16.
    pub const unsafe fn new() -> Self {
        Self {
            free: [const { Cell::new(null_mut()) }; LARGEST.ilog2() as usize + 1],
            region: Cell::new(null_mut()),
            used: Cell::new(0),
            first: FirstRegion(UnsafeCell::new([0; REGION])),
        }
    }

    #[inline(never)]
    fn cut(&self, size: usize) -> *mut u8 {
        if self.used.get() + size > REGION {
            self.region.set(map(REGION));
            self.used.set(0);
        }
        let region = if self.region.get().is_null() { self.first.0.get().cast() } else { self.region.get() };
        region.wrapping_add(self.used.replace(self.used.get() + size))
    }

    #[inline(never)]
    fn take(&self, size: usize) -> *mut u8 {
        let class = class_of(size);
        let Some(head) = self.free.get(class) else { return map(size) };
        let block = head.get();
        if block.is_null() {
            return self.cut(1 << class);
        }
        // SAFETY: a free block starts with the address of the next one.
        head.set(unsafe { block.cast::<*mut u8>().read() });
        block
    }

    /// # Safety
    /// `block` must have come from `take` with a size of the same class, and be out of use.
    #[inline(never)]
    unsafe fn give_back(&self, block: *mut u8, size: usize) {
        match self.free.get(class_of(size)) {
            // SAFETY: every block has room and alignment for an address.
            Some(head) => unsafe { block.cast::<*mut u8>().write(head.replace(block)) },
            // SAFETY: a block this large is a mapping of its own.
            None => _ = unsafe { super::system!(SYS_munmap, block, size) },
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

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        let size = layout.size();
        if size.min(new_size) > LARGEST {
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
