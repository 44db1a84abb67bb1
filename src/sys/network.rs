//! The sockets that redirections name as `/dev/tcp/HOST/PORT` and `/dev/udp/HOST/PORT`.

use super::{Errno, Fd, Plain, Result, check, terminated};
use crate::text::split_once;

const TCP: &[u8] = b"/dev/tcp/";
const UDP: &[u8] = b"/dev/udp/";

/// The two parts after `TCP` or `UDP`, which are of one length.
fn host_and_service(path: &[u8]) -> (&[u8], Option<&[u8]>) {
    split_once(&path[TCP.len()..], b'/')
}

pub fn names_socket(path: &[u8]) -> bool {
    (path.starts_with(TCP) || path.starts_with(UDP)) && host_and_service(path).1.is_some()
}

impl Plain {
    /// Tries each address of the host in turn.
    pub fn connect(self, path: &[u8]) -> Result<Fd> {
        let (host, service) = host_and_service(path);
        let (host, service) = (terminated(host), terminated(service.unwrap_or_default()));
        let mut result = Err(Errno::NOT_FOUND);
        // SAFETY: zero is a valid `addrinfo`, both names are C strings, and the list is used only until it is freed.
        unsafe {
            let (mut hints, mut list) = (core::mem::zeroed::<libc::addrinfo>(), core::ptr::null_mut());
            hints.ai_socktype = if path.starts_with(TCP) { libc::SOCK_STREAM } else { libc::SOCK_DGRAM };
            if libc::getaddrinfo(host.as_ptr().cast(), service.as_ptr().cast(), &hints, &mut list) != 0 {
                return Err(Errno::NO_HOST);
            }
            let mut next = list;
            while let Some(address) = next.as_ref()
                && result.is_err_and(|error| error != Errno::INTERRUPTED)
            {
                result = check(libc::socket(
                    address.ai_family,
                    address.ai_socktype | libc::SOCK_CLOEXEC,
                    address.ai_protocol,
                ))
                .and_then(|socket| {
                    let connected = check(libc::connect(socket, address.ai_addr, address.ai_addrlen));
                    connected.map(|_| Fd(socket)).inspect_err(|_| self.close(Fd(socket)))
                });
                next = address.ai_next;
            }
            libc::freeaddrinfo(list);
        }
        result
    }
}

/// The errors that only a socket gives.
pub fn describe(error: Errno) -> Option<&'static str> {
    Some(match error.number() {
        libc::ECONNREFUSED => "Connection refused",
        libc::ECONNRESET => "Connection reset by peer",
        libc::ENETUNREACH | libc::EHOSTUNREACH => "No route to host",
        _ if error == Errno::NO_HOST => "Name or service not known",
        _ => return None,
    })
}
