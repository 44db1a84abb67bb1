//! Where data lives: vectors, arenas, and the guard on the stack.

pub mod arena;
pub mod stack;
pub mod vector;
