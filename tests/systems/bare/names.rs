//! Host names in `/dev/tcp` and `/dev/udp`, in a network that holds only the test's own listeners.

use std::io::Write;
use std::net::{TcpListener, UdpSocket};
use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use nix::mount::{MsFlags, mount};
use nix::sched::{CloneFlags, unshare};

use super::assert_prints;
use crate::support::{Bed, binary_with_bash, require_tool};

const HOSTS: &str = "# comment\n127.0.0.1 localhost\n127.0.0.2\tlisted.test listed # note\n::1 six.test\n\
    127.0.0.9 several.test\n::1 several.test\n127.0.0.8 several.test\n127.0.0.2 several.test\n";
const RESOLVER: &str =
    "search one.test two.test\noptions ndots:2 timeout:5 attempts:1\nnameserver 127.0.0.1\n";

/// Moves this thread, and what it starts, to a network with only a loopback and to these two files.
fn isolate_thread(bed: &Bed) {
    const NOTHING: Option<&str> = None;
    unshare(CloneFlags::CLONE_NEWNET | CloneFlags::CLONE_NEWNS).expect("this test needs root");
    mount(NOTHING, "/", NOTHING, MsFlags::MS_REC | MsFlags::MS_PRIVATE, NOTHING).unwrap();
    assert!(
        Command::new(require_tool("busybox"))
            .args(["ip", "link", "set", "lo", "up"])
            .status()
            .unwrap()
            .success()
    );
    for (name, text) in [("hosts", HOSTS), ("resolv.conf", RESOLVER)] {
        fs::write(bed.applet(name), text).unwrap();
        mount(Some(&bed.applet(name)), &*format!("/etc/{name}"), NOTHING, MsFlags::MS_BIND, NOTHING).unwrap();
    }
}

/// `db.two.test` has two addresses, of which the first refuses connections. No other name exists.
fn answer(query: &[u8]) -> Vec<u8> {
    const HEADER: usize = 12;
    const ADDRESS_RECORD: [u8; 2] = [0, 1];
    const NO_SUCH_NAME: u8 = 3;
    let end = HEADER + query[HEADER..].iter().position(|&byte| byte == 0).unwrap() + 1;
    let exists = query[HEADER..end] == *b"\x02db\x03two\x04test\0";
    let hosts: &[u8] = if exists && query[end..end + 2] == ADDRESS_RECORD { &[9, 2] } else { &[] };
    let flags = [0x81, if exists { 0x80 } else { 0x80 | NO_SUCH_NAME }];
    let counts = [0, 1, 0, hosts.len() as u8, 0, 0, 0, 0];
    let mut reply = [&query[..2], &flags, &counts, &query[HEADER..end + 4]].concat();
    for &host in hosts {
        // A pointer to the question's name, the type, the class, a minute to live, and four bytes.
        reply.extend([0xc0, HEADER as u8, 0, 1, 0, 1, 0, 0, 0, 60, 0, 4, 127, 0, 0, host]);
    }
    reply
}

#[test]
#[ignore = "needs root and busybox"]
fn names_resolve_through_the_hosts_file_and_dns() {
    let bed = Bed::with_binary(&binary_with_bash());
    let in_isolation = || {
        isolate_thread(&bed);
        let server = UdpSocket::bind("127.0.0.1:53").unwrap();
        thread::spawn(move || {
            let mut query = [0; 512];
            while let Ok((length, client)) = server.recv_from(&mut query) {
                server.send_to(&answer(&query[..length]), client).unwrap();
            }
        });
        for (address, greeting) in [("127.0.0.2:7000", "four\n"), ("[::1]:7001", "six\n")] {
            let listener = TcpListener::bind(address).unwrap();
            thread::spawn(move || {
                listener.incoming().try_for_each(|client| client?.write_all(greeting.as_bytes()))
            });
        }
        let datagrams = UdpSocket::bind("127.0.0.2:7002").unwrap();
        datagrams.set_read_timeout(Some(Duration::from_secs(30))).unwrap();

        let script = r#"
for place in {127.0.0.2,listed.test,listed,several.test,db.two.test,db.two.test.,db}/7000 {::1,six.test,several.test}/7001; do
    read -r greeting </dev/tcp/$place && printf '%s ' "$greeting"
done
for place in absent.test/7000 listed/7009 listed/70000 listed/no-service; do
    { : </dev/tcp/$place; } 2>err || { [ -s err ] && printf 'refused '; }
done
printf ping >/dev/udp/listed/7002"#;
        let stdout = "four ".repeat(7) + &"six ".repeat(3) + &"refused ".repeat(4);
        assert_prints(bed.bash_script(script).run(), &stdout);
        let mut datagram = [0; 16];
        let length = datagrams.recv(&mut datagram).unwrap();
        assert_eq!(&datagram[..length], b"ping");
    };
    thread::scope(|scope| scope.spawn(in_isolation).join().unwrap());
}
