//! Both conversions against the C library.

use super::{format, parse};
use crate::testing::generate::{cases, pick, sequence};
use alloc::{ffi::CString, format, string::String, vec, vec::Vec};
use fastrand::Rng;

fn assert_parses_as_strtod(text: &[u8]) {
    let terminated = CString::new(text).unwrap();
    let mut end = core::ptr::null_mut();
    // SAFETY: the text ends in a NUL, and `end` is writable.
    let expected = unsafe { libc::strtod(terminated.as_ptr(), &mut end) };
    let comparable = |number: f64| if number.is_nan() { f64::NAN.copysign(number) } else { number }.to_bits();
    let (number, length) = parse(text);
    assert_eq!(
        (comparable(number), length),
        (comparable(expected), end as usize - terminated.as_ptr() as usize),
        "{}",
        text.escape_ascii()
    );
}

fn snprintf(directive: &str, number: f64) -> String {
    let directive = CString::new(directive).unwrap();
    let mut buffer = vec![0u8; 2048];
    // SAFETY: the directive takes one double, and the buffer's length is passed with it.
    let length =
        unsafe { libc::snprintf(buffer.as_mut_ptr().cast(), buffer.len(), directive.as_ptr(), number) };
    String::from_utf8(buffer[..length as usize].to_vec()).unwrap()
}

fn formatted(number: f64, conversion: u8, precision: Option<usize>, alternate: bool) -> String {
    let mut out = crate::memory::vector::Bytes::new();
    format(&mut out, number, conversion, precision, alternate);
    String::from_utf8(out.to_vec()).unwrap()
}

fn any_number(rng: &mut Rng) -> f64 {
    match rng.u8(..6) {
        0 => pick(rng, &[0.0, 1.0, f64::MAX, f64::MIN_POSITIVE, 5e-324, f64::INFINITY, f64::NAN]),
        1 => f64::from(rng.u32(..100_000)) / f64::from(1 << rng.u8(..12)),
        2 => f64::from(rng.u32(..100_000)) / 10f64.powi(rng.i32(-8..12)),
        3 => f64::from_bits(rng.u64(..) >> rng.u8(11..64)),
        _ => f64::from_bits(rng.u64(..) >> 1),
    }
}

#[test]
fn syntax_agrees_with_strtod() {
    let pieces: Vec<_> =
        "0 0 1 5 9 17 308 324 1074 . . + - e E e- p P p- 0x 0X f 8000000 inf INITY NaN ( ) _"
            .split(' ')
            .collect();
    for mut rng in cases() {
        assert_parses_as_strtod(&sequence(&mut rng, &pieces, 8));
    }
}

#[test]
fn values_agree_with_strtod() {
    for mut rng in cases() {
        let directive = format!("%.{}{}", rng.u8(..25), pick(&mut rng, &['e', 'f', 'a']));
        assert_parses_as_strtod(snprintf(&directive, any_number(&mut rng)).as_bytes());
    }
}

#[test]
fn ties_go_to_even_and_a_distant_digit_breaks_them() {
    for mut rng in cases().step_by(10) {
        let even = rng.u64(..f64::MAX.to_bits()) >> pick(&mut rng, &[0, 0, 10, 40]) & !1;
        let biased = (even >> 52).max(1) - 1;
        let mut tie = super::decimal::Decimal::default();
        tie.multiply_add(1, (even - (biased << 52)) * 2 + 1);
        tie.scale(biased as i32 - 1075);
        let digits: String = tie.digits.iter().rev().map(|digit| char::from(b'0' + digit)).collect();
        for (tail, expected) in [("0", even), ("1", even + 1)] {
            let text = format!("{digits}.{tail:0>900}e{}", tie.exponent);
            assert_eq!(parse(text.as_bytes()).0.to_bits(), expected, "{text}");
            assert_parses_as_strtod(text.as_bytes());
        }
    }
}

#[test]
fn huge_input_agrees_with_strtod() {
    let zeros = "0".repeat(1_000_000);
    for shape in
        ["1Z", "1Ze-1000000", ".Z1e1000001", "1e1Z", "1e-1Z", "0e1Z", "0x1.00000000000008Z1", "0x.Z1p4000000"]
    {
        assert_parses_as_strtod(shape.replace('Z', &zeros).as_bytes());
    }
}

#[test]
fn output_agrees_with_printf() {
    for mut rng in cases() {
        let number = any_number(&mut rng);
        let conversion = pick(&mut rng, b"aAeEfFgG");
        let most = pick(&mut rng, &[3, 20, 20, 1100]);
        let precision = (rng.u8(..4) > 0).then(|| rng.usize(..most));
        let alternate = rng.bool();
        let flag = if alternate { "#" } else { "" };
        let digits = precision.map_or(String::new(), |precision| format!(".{precision}"));
        let directive = format!("%{flag}{digits}{}", char::from(conversion));
        let expected = snprintf(&directive, number);
        // glibc drops the zeros that `%#g` must keep when rounding carries into the exponent form.
        if directive.starts_with("%#")
            && expected.to_lowercase().starts_with("1.e+")
            && b"gG".contains(&conversion)
        {
            continue;
        }
        assert_eq!(
            formatted(-number, conversion, precision, alternate),
            expected,
            "{directive} of {number:e}"
        );
    }
}

#[test]
fn alternate_general_form_keeps_zeros_after_a_carry() {
    assert_eq!(formatted(999_999.5, b'g', None, true), "1.00000e+06");
    assert_eq!(formatted(9.5, b'G', Some(1), true), "1.E+01");
}
