//! The queries and replies of the DNS, as RFC 1035 lays them out.

use super::names::Host;
use crate::memory::vector::{Bytes, Vector};
use crate::text::pieces;

const HEADER: usize = 12;
const INTERNET: u8 = 1;

#[derive(Clone, Copy)]
pub enum Record {
    Four = 1,
    Six = 28,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(test, derive(Debug))]
pub enum Verdict {
    /// It may still have no address of this kind.
    Exists,
    NoSuchName,
    /// The reply is too long for a datagram.
    Truncated,
}

/// `None` if no host can have that name.
pub fn query(id: u16, name: &[u8], record: Record) -> Option<Bytes> {
    const WANTS_RECURSION: u8 = 1;
    let [high, low] = id.to_be_bytes();
    let mut query = Bytes::of(&[high, low, WANTS_RECURSION, 0, 0, 1, 0, 0, 0, 0, 0, 0]);
    for label in pieces(name, b'.') {
        query.push(u8::try_from(label.len()).ok().filter(|length| (1..64).contains(length))?);
        query.append(label);
    }
    query.append(&[0, 0, record as u8, 0, INTERNET]);
    (1..254).contains(&name.len()).then_some(query)
}

/// Adds the addresses that `reply` has. `None` if it is a server's failure, or answers something else.
pub fn read_reply(query: &[u8], reply: &[u8], hosts: &mut Vector<Host>) -> Option<Verdict> {
    const IS_REPLY: u8 = 0x80;
    const IS_TRUNCATED: u8 = 2;
    const NO_SUCH_NAME: u8 = 3;
    let (start, mut records) = reply.split_at_checked(query.len())?;
    let [_, _, flags, code, _, _, high, low, ..] = *start else { return None };
    if start[..2] != query[..2]
        || flags & IS_REPLY == 0
        || !start[HEADER..].eq_ignore_ascii_case(&query[HEADER..])
    {
        return None;
    }
    match code & 0xf {
        0 if flags & IS_TRUNCATED != 0 => return Some(Verdict::Truncated),
        0 => {}
        NO_SUCH_NAME => return Some(Verdict::NoSuchName),
        _ => return None,
    }
    for _ in 0..u16::from_be_bytes([high, low]) {
        let Some((kind, data)) = take_record(&mut records) else { break };
        // The server has followed any alias, so every address is the host's.
        match (data.try_into(), data.try_into()) {
            (Ok(bytes), _) if kind == Record::Four as u16 => hosts.push(Host::Four(bytes)),
            (_, Ok(bytes)) if kind == Record::Six as u16 => hosts.push(Host::Six(bytes, 0)),
            _ => {}
        }
    }
    Some(Verdict::Exists)
}

/// Gives its type and its data.
fn take_record<'a>(rest: &mut &'a [u8]) -> Option<(u16, &'a [u8])> {
    const POINTER: u8 = 0xc0;
    let name_end = loop {
        match *rest.first()? {
            0 => break 1,
            POINTER.. => break 2,
            length => *rest = rest.get(1 + usize::from(length)..)?,
        }
    };
    // Between the type and the length stand the class and the time to live.
    let [kind_0, kind_1, _, _, _, _, _, _, high, low, ref after @ ..] = *rest.get(name_end..)? else {
        return None;
    };
    let data;
    (data, *rest) = after.split_at_checked(u16::from_be_bytes([high, low]).into())?;
    Some((u16::from_be_bytes([kind_0, kind_1]), data))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An alias, and then the address of its target.
    fn exchange() -> (Bytes, Bytes) {
        let query = query(0x0102, b"a.test", Record::Four).unwrap();
        let mut reply = query.clone();
        reply[2] |= 0x80;
        reply[7] = 2;
        reply.append(b"\xc0\x0c\0\x05\0\x01\0\0\0\x09\0\x04\x01b\xc0\x0e");
        reply.append(b"\x01b\x04test\0\0\x01\0\x01\0\0\0\x09\0\x04\x7f\0\0\x01");
        (query, reply)
    }

    #[test]
    fn only_a_whole_record_of_an_address_counts() {
        let (query, reply) = exchange();
        for length in 0..=reply.len() {
            let mut hosts = Vector::new();
            let verdict = read_reply(&query, &reply[..length], &mut hosts);
            assert_eq!(verdict, (length >= query.len()).then_some(Verdict::Exists));
            assert_eq!(hosts[..], [Host::LOOPBACK][..usize::from(length == reply.len())]);
        }
    }

    #[test]
    fn the_header_and_the_question_decide() {
        for (offset, byte, wanted) in [
            (1, 3, None),
            (2, 0x01, None),
            (2, 0x83, Some(Verdict::Truncated)),
            (3, 2, None),
            (3, 3, Some(Verdict::NoSuchName)),
            (13, b'b', None),
            (13, b'A', Some(Verdict::Exists)),
        ] {
            let (query, mut reply) = exchange();
            reply[offset] = byte;
            assert_eq!(read_reply(&query, &reply, &mut Vector::new()), wanted, "{offset}");
        }
    }

    #[test]
    fn an_impossible_name_makes_no_query() {
        for name in ["", "a..b", "a.", &"a".repeat(64), &["ab"; 85].join(".")] {
            assert!(query(1, name.as_bytes(), Record::Six).is_none(), "{name}");
        }
    }
}
