//! Looking up hosts and services by musl's rules, in a third of the bytes of its `getaddrinfo`.

use super::{ADDRESS, dns, host_and_service, socket_type};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::{Errno, OwnProcess, Result, terminated};
use crate::text::number::{parse_digits, parse_natural, take_digits};
use crate::text::{split_once, take_byte};
use core::ffi::{c_char, c_int};
use nix::sys::socket::SockType;

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(test, derive(Debug))]
pub enum Host {
    Four([u8; 4]),
    /// With the number of its interface, or 0.
    Six([u8; 16], u32),
}

impl Host {
    pub const LOOPBACK: Self = Self::Four([127, 0, 0, 1]);

    pub fn parse(text: &[u8]) -> Option<Self> {
        unsafe extern "C" {
            fn inet_pton(family: c_int, text: *const c_char, address: *mut u8) -> c_int;
        }
        if let Some(number) = parse_dotted(text) {
            return Some(Self::Four(number.to_be_bytes()));
        }
        let ((text, zone), mut bytes) = (split_once(text, b'%'), [0; 16]);
        // SAFETY: the text is a C string, and an IPv6 address has 16 bytes.
        if unsafe { inet_pton(libc::AF_INET6, terminated(text).as_ptr().cast(), bytes.as_mut_ptr()) } != 1 {
            return None;
        }
        let Some(zone) = zone else { return Some(Self::Six(bytes, 0)) };
        if let Some(number) = parse_natural(zone) {
            return Some(Self::Six(bytes, number as u32));
        }
        // SAFETY: the name is a C string.
        let interface = unsafe { libc::if_nametoindex(terminated(zone).as_ptr().cast()) };
        (interface > 0).then_some(Self::Six(bytes, interface))
    }

    /// As the kernel has it.
    pub fn at_port(self, port: u16) -> [u8; ADDRESS] {
        let mut address = [0; ADDRESS];
        let family = match self {
            Self::Four(bytes) => {
                address[4..8].copy_from_slice(&bytes);
                libc::AF_INET
            }
            Self::Six(bytes, interface) => {
                address[8..24].copy_from_slice(&bytes);
                address[24..].copy_from_slice(&interface.to_ne_bytes());
                libc::AF_INET6
            }
        };
        address[..2].copy_from_slice(&(family as u16).to_ne_bytes());
        address[2..4].copy_from_slice(&port.to_be_bytes());
        address
    }

    /// Lower ranks are tried first. A route for IPv6 is likelier to lead nowhere, and then costs minutes.
    fn rank(self) -> u8 {
        match self {
            Self::Six(bytes, _) if u128::from_be_bytes(bytes) == 1 => 0,
            Self::Four(_) => 1,
            Self::Six(..) => 2,
        }
    }
}

/// One to four numbers as C writes them. The last fills the bytes that are left, as in `127.1`.
fn parse_dotted(mut text: &[u8]) -> Option<u32> {
    let mut address = 0;
    for shift in [24, 16, 8, 0] {
        let radix = match text {
            [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => {
                text = &text[2..];
                16
            }
            [b'0', ..] => 8,
            [b'1'..=b'9', ..] => 10,
            _ => return None,
        };
        let number = take_digits(&mut text, radix)?;
        if text.is_empty() {
            return (number >> shift <= 0xff).then_some(address | number as u32);
        }
        if number > 0xff || !take_byte(&mut text, b'.') {
            return None;
        }
        address |= (number as u32) << shift;
    }
    None
}

fn port_of(process: OwnProcess, service: &[u8], kind: SockType) -> Option<u16> {
    let mut port = parse_digits(service, 10);
    if port.is_none() {
        let protocol = if kind == SockType::Stream { b"tcp" } else { b"udp" };
        process.for_each_line(b"/etc/services", &mut |words| {
            if let [name, place, aliases @ ..] = words
                && (*name == service || aliases.contains(&service))
                && let (number, Some(its_protocol)) = split_once(place, b'/')
                && its_protocol == protocol
            {
                port = port.or(parse_digits(number, 10));
            }
        });
    }
    port?.try_into().ok()
}

fn hosts_named(process: OwnProcess, name: &[u8]) -> Result<Vector<Host>> {
    let mut hosts = Vector::new();
    if let Some(host) = Host::parse(name) {
        hosts.push(host);
        return Ok(hosts);
    }
    process.for_each_line(b"/etc/hosts", &mut |words| {
        if let [address, names @ ..] = words
            && names.contains(&name)
            && let Some(host) = Host::parse(address)
        {
            hosts.push(host);
        }
    });
    if hosts.is_empty() { dns::look_up(process, name) } else { Ok(hosts) }
}

/// The addresses for a path such as `/dev/tcp/HOST/PORT`, in the order in which to try them.
pub fn look_up(process: OwnProcess, path: &[u8]) -> Result<Bytes> {
    let (name, service) = host_and_service(path);
    let port = port_of(process, service.unwrap_or_default(), socket_type(path)).ok_or(Errno::NO_SERVICE)?;
    let (hosts, mut addresses) = (hosts_named(process, name)?, Bytes::new());
    for rank in 0..3 {
        for host in hosts.iter().filter(|host| host.rank() == rank) {
            addresses.append(&host.at_port(port));
        }
    }
    Ok(addresses)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_may_be_written_as_for_inet_aton() {
        for text in ["127.0.0.1", "127.1", "127.0.1", "0x7f.1", "0177.0.0.01", "2130706433", "0X7F000001"] {
            assert_eq!(Host::parse(text.as_bytes()), Some(Host::LOOPBACK), "{text}");
        }
        for text in [
            "",
            "127.0.0.1.",
            "127.0.0.0.1",
            "256.1",
            "1.1.1.256",
            "1.16777216",
            "4294967296",
            "08",
            "0x",
            "1a",
        ] {
            assert_eq!(Host::parse(text.as_bytes()), None, "{text}");
        }
    }

    #[test]
    fn an_ipv6_address_may_name_its_interface() {
        let bytes = (0xfe80_u128 << 112 | 1).to_be_bytes();
        assert_eq!(Host::parse(b"fe80::1"), Some(Host::Six(bytes, 0)));
        assert_eq!(Host::parse(b"fe80::1%7"), Some(Host::Six(bytes, 7)));
        assert_eq!(Host::parse(b"fe80::1%lo"), Some(Host::Six(bytes, 1)));
        assert_eq!(Host::parse(b"fe80::1%missing"), None);
    }
}
