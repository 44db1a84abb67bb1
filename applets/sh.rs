//! `sh`, `ash` and `bash`.

#[cfg(feature = "bash")]
pub use brackish::internal::bash;
pub use brackish::internal::sh;
