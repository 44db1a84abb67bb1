//! The locale that the variables name, and collation in it.

use crate::cond::Host;
use core::cmp::Ordering;

/// The locale for a category such as `LC_CTYPE`: the first of `LC_ALL`, that and `LANG` with a value.
pub fn name<'h>(host: &'h mut dyn Host, category: &[u8]) -> &'h [u8] {
    let mut source: &[u8] = b"LANG";
    for variable in [category, b"LC_ALL"] {
        if host.variable(variable).is_some_and(|value| !value.is_empty()) {
            source = variable;
        }
    }
    host.variable(source).unwrap_or_default()
}

/// musl has no locales, and the order of UTF-8 bytes is that of the code points.
#[cfg(not(target_env = "gnu"))]
pub fn collate(_: &mut dyn Host, left: &[u8], right: &[u8]) -> Ordering {
    left.cmp(right)
}

/// Loads the locale on first need. One that is not installed collates as the POSIX locale.
#[cfg(target_env = "gnu")]
pub fn collate(host: &mut dyn Host, left: &[u8], right: &[u8]) -> Ordering {
    let terminated = |text: &[u8]| [text, b"\0"].concat();
    let locale = terminated(name(host, b"LC_COLLATE"));
    // SAFETY: all three are C strings, and the process has one thread.
    unsafe {
        if locale.len() == 1 || libc::setlocale(libc::LC_COLLATE, locale.as_ptr().cast()).is_null() {
            return left.cmp(right);
        }
        libc::strcoll(terminated(left).as_ptr().cast(), terminated(right).as_ptr().cast()).cmp(&0)
    }
}
