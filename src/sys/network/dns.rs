//! Asking the servers of `/etc/resolv.conf` for a host's addresses, all at once.

use super::connect_to;
use super::message::{Record, Verdict, query, read_reply};
use super::names::Host;
use crate::memory::vector::{Bytes, Vector};
use crate::sys::account::entropy;
use crate::sys::resource::Clock;
use crate::sys::{Errno, Fd, OwnProcess, Result};
use crate::text::number::parse_natural;
use crate::text::split_once;
use nix::sys::socket::{SockFlag, SockType};

const PORT: u16 = 53;
const MOST_SERVERS: usize = 3;
const LONGEST_REPLY: usize = u16::MAX as usize;

struct Settings {
    servers: Vector<Host>,
    /// Each with a dot before it.
    domains: Vector<Bytes>,
    /// A name with this many dots is tried only as it is.
    dots: i32,
    /// For all the attempts at one name.
    seconds: i32,
    attempts: i32,
}

impl Settings {
    fn read(process: OwnProcess) -> Self {
        let mut settings =
            Self { servers: Vector::new(), domains: Vector::new(), dots: 1, seconds: 5, attempts: 2 };
        process.for_each_line(b"/etc/resolv.conf", &mut |words| settings.take_line(words));
        if settings.servers.is_empty() {
            settings.servers.push(Host::LOOPBACK);
        }
        settings.servers.truncate(MOST_SERVERS);
        settings
    }

    fn take_line(&mut self, words: &[&[u8]]) {
        let [keyword, values @ ..] = words else { return };
        let lists_domains = *keyword == b"search" || *keyword == b"domain";
        if lists_domains {
            self.domains.clear();
        }
        for value in values {
            if lists_domains {
                let mut domain = Bytes::of_both(b".", value);
                domain.strip(b'.');
                self.domains.push(domain);
            } else if *keyword == b"nameserver" {
                Host::parse(value).into_iter().for_each(|server| self.servers.push(server));
            } else if *keyword == b"options"
                && let (name, Some(number)) = split_once(value, b':')
                && let Some(number) = parse_natural(number)
            {
                match name {
                    b"ndots" => self.dots = number,
                    b"timeout" => self.seconds = number.clamp(1, 60),
                    b"attempts" => self.attempts = number.clamp(1, 10),
                    _ => {}
                }
            }
        }
    }
}

struct Resolver {
    process: OwnProcess,
    settings: Settings,
    /// One for each server. Each is connected, so the kernel lets no other sender through.
    sockets: Vector<libc::pollfd>,
    /// Those that still lack a reply.
    queries: Vector<Bytes>,
    hosts: Vector<Host>,
    name_exists: bool,
}

pub fn look_up(process: OwnProcess, name: &[u8]) -> Result<Vector<Host>> {
    let (settings, mut sockets) = (Settings::read(process), Vector::new());
    for server in &settings.servers {
        // `poll` passes over a negative descriptor.
        let fd = connect_to(server.at_port(PORT), SockType::Datagram, SockFlag::empty())
            .map_or(-1, |socket| socket.0);
        sockets.push(libc::pollfd { fd, events: libc::POLLIN, revents: 0 });
    }
    let mut resolver = Resolver {
        process,
        settings,
        sockets,
        queries: Vector::new(),
        hosts: Vector::new(),
        name_exists: false,
    };
    let result = resolver.search(name);
    resolver.sockets.iter().for_each(|socket| process.close(Fd(socket.fd)));
    result.map(|()| resolver.hosts)
}

impl Resolver {
    /// Tries the name in each domain and then alone, until one exists.
    fn search(&mut self, name: &[u8]) -> Result<()> {
        let (mut name, mut domains) = (Bytes::of(name), core::mem::take(&mut self.settings.domains));
        if name.ends_with(b".")
            || name.iter().filter(|&&byte| byte == b'.').count() >= self.settings.dots as usize
        {
            domains.clear();
        }
        name.strip(b'.');
        domains.push(Bytes::new());
        for domain in &domains {
            let mut whole = name.clone();
            whole.append(domain);
            self.ask(&whole);
            // Some servers never answer for IPv6.
            if self.hosts.is_empty() && !self.queries.is_empty() {
                return Err(Errno::NO_ANSWER);
            }
            if self.name_exists {
                break;
            }
        }
        Ok(())
    }

    fn ask(&mut self, name: &[u8]) {
        for record in [Record::Four, Record::Six] {
            let Some(query) = query(entropy(self.process) as u16, name, record) else { return };
            self.queries.push(query);
        }
        for _ in 0..self.settings.attempts {
            for socket in &self.sockets {
                self.queries.iter().for_each(|query| _ = self.process.write_all(Fd(socket.fd), query));
            }
            let deadline = Clock::Steady.microseconds()
                + i64::from(self.settings.seconds * 1_000_000 / self.settings.attempts);
            while !self.queries.is_empty()
                && let left @ 1.. = Clock::Steady.milliseconds_until(deadline)
            {
                // SAFETY: there are that many entries.
                if unsafe { libc::poll(self.sockets.as_mut_ptr(), self.sockets.len() as _, left) } > 0
                    && let Some(server) = self.sockets.iter().position(|socket| socket.revents != 0)
                {
                    self.receive(server, deadline);
                }
            }
        }
    }

    fn receive(&mut self, server: usize, deadline: i64) {
        let mut reply = Bytes::new();
        _ = self.process.read(Fd(self.sockets[server].fd), &mut reply, LONGEST_REPLY);
        for (index, query) in self.queries.iter().enumerate() {
            let mut verdict = read_reply(query, &reply, &mut self.hosts);
            if verdict == Some(Verdict::Truncated) {
                let reply = ask_by_stream(self.process, self.settings.servers[server], query, deadline);
                verdict = reply.and_then(|reply| read_reply(query, &reply, &mut self.hosts));
            }
            if matches!(verdict, Some(Verdict::Exists | Verdict::NoSuchName)) {
                self.name_exists |= verdict == Some(Verdict::Exists);
                self.queries.remove(index);
                return;
            }
        }
    }
}

/// On a stream, each message follows its length.
fn ask_by_stream(process: OwnProcess, server: Host, query: &[u8], deadline: i64) -> Option<Bytes> {
    let socket = connect_to(server.at_port(PORT), SockType::Stream, SockFlag::SOCK_NONBLOCK).ok()?;
    let mut message = Bytes::of_both(&(query.len() as u16).to_be_bytes(), query);
    if process.becomes_writable(socket, Clock::Steady.milliseconds_until(deadline)) {
        _ = process.write_all(socket, &message);
    }
    message.clear();
    let reply = loop {
        if let [high, low, ref reply @ ..] = *message
            && reply.len() >= u16::from_be_bytes([high, low]).into()
        {
            break Some(Bytes::of(reply));
        }
        match process.wait_readable(socket, Clock::Steady.milliseconds_until(deadline)) {
            Err(Errno::INTERRUPTED) => {}
            Ok(true) if matches!(process.read(socket, &mut message, LONGEST_REPLY), Ok(1..)) => {}
            _ => break None,
        }
    };
    process.close(socket);
    reply
}
