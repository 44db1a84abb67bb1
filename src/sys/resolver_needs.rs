//! Small forms of the general functions that musl's `getaddrinfo` calls, for the pinned musl alone.
//!
//! musl's own are built for large inputs and many threads, and come to 10 KB. Nothing else in the program calls them.
#![cfg(feature = "bash-script")]

use super::c_bytes;
use crate::text::number::take_digits;
use alloc::alloc::{Layout, alloc_zeroed, dealloc};
use core::ffi::{c_char, c_int, c_ulong, c_void};

/// Each block starts with its size.
const HEADER: usize = 16;

/// # Safety
/// `size` must be one that `calloc` has worked out.
unsafe fn layout(size: usize) -> Layout {
    // SAFETY: the alignment is a power of two, and `calloc` keeps the size far below the limit.
    unsafe { Layout::from_size_align_unchecked(size, HEADER) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn calloc(count: usize, size: usize) -> *mut u8 {
    let total = count.saturating_mul(size).min(u32::MAX as usize) + HEADER;
    // SAFETY: the size is not zero, and the allocator ends the process rather than fail.
    unsafe {
        let block = alloc_zeroed(layout(total));
        block.cast::<usize>().write(total);
        block.add(HEADER)
    }
}

/// # Safety
/// `memory` must have come from `calloc`.
#[unsafe(no_mangle)]
unsafe extern "C" fn free(memory: *mut u8) {
    // SAFETY: by the caller's promise.
    unsafe { dealloc(memory.sub(HEADER), layout(memory.sub(HEADER).cast::<usize>().read())) }
}

/// An insertion sort, for at most a few dozen addresses.
///
/// # Safety
/// As in C.
#[unsafe(no_mangle)]
unsafe extern "C" fn qsort(
    items: *mut u8,
    count: usize,
    size: usize,
    compare: unsafe extern "C" fn(*const c_void, *const c_void) -> c_int,
) {
    for unsorted in 1..count {
        // SAFETY: both items lie within the array.
        unsafe {
            let mut item = items.add(unsorted * size);
            while item > items && compare(item.sub(size).cast(), item.cast()) > 0 {
                core::slice::from_raw_parts_mut(item.sub(size), size)
                    .swap_with_slice(core::slice::from_raw_parts_mut(item, size));
                item = item.sub(size);
            }
        }
    }
}

/// # Safety
/// As in C.
#[unsafe(no_mangle)]
unsafe extern "C" fn strstr(text: *const c_char, wanted: *const c_char) -> *const c_char {
    // SAFETY: both are C strings.
    let (mut rest, wanted) = unsafe { (c_bytes(text), c_bytes(wanted)) };
    while !rest.starts_with(wanted) {
        let [_, after @ ..] = rest else { return core::ptr::null() };
        rest = after;
    }
    rest.as_ptr().cast()
}

/// Reads ports, parts of addresses and options, so it takes no sign. The base is 10, or 0 for C's prefixes.
///
/// # Safety
/// As in C, but `end` must not be null.
#[unsafe(no_mangle)]
unsafe extern "C" fn strtoul(text: *const c_char, end: *mut *const c_char, base: c_int) -> c_ulong {
    // SAFETY: it is a C string.
    let mut digits = unsafe { c_bytes(text) };
    while let [b' ' | b'\t', rest @ ..] = digits {
        digits = rest;
    }
    let radix = match digits {
        [b'0', b'x' | b'X', rest @ ..] if base == 0 => {
            digits = rest;
            16
        }
        [b'0', ..] if base == 0 => 8,
        _ => 10,
    };
    let (start, value) = (digits.as_ptr(), take_digits(&mut digits, radix));
    // SAFETY: by the caller's promise.
    unsafe { end.write(if digits.as_ptr() == start { text } else { digits.as_ptr().cast() }) };
    value.unwrap_or(u64::MAX)
}

/// # Safety
/// As for `strtoul`.
#[unsafe(no_mangle)]
unsafe extern "C" fn strtoull(text: *const c_char, end: *mut *const c_char, base: c_int) -> c_ulong {
    // SAFETY: by the caller's promise.
    unsafe { strtoul(text, end, base) }
}

/// It is asked only whether a host's name is valid text, as any bytes are in the one locale that is ever set.
///
/// # Safety
/// `text` must be a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn mbstowcs(_: *mut c_void, text: *const c_char, _: usize) -> usize {
    // SAFETY: by the caller's promise.
    unsafe { c_bytes(text) }.len()
}
