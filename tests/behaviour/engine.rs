//! The public engine, as another program uses it.

use brackish::cond::{
    Access, Dialect, Engine, File, FileError, FileKind, Host, Identity, Links, Metadata, Outcome,
};

#[allow(unused_attributes)]
#[path = "../../docs/embedded.rs"]
mod embedded;

#[test]
fn the_embedded_example_picks_an_entry_and_says_why() {
    let mut board = embedded::Board { images: &[("update.img", 0), ("main.img", 4096)], console: Vec::new() };
    let choice = embedded::choose(&mut board, &["-s update.img", "-f main.img -a ! -e main.bad", "x"]);
    assert_eq!(choice, Some(1));
    assert_eq!(
        String::from_utf8(board.console).unwrap(),
        "-s update.img: false (size 0)\n-f main.img: true (regular file)\n-e main.bad: false (no such file)\n"
    );
}

/// One file, of user 7, on a read-only mount.
struct ReadOnlyMount {
    mode: u32,
}

impl Host for ReadOnlyMount {
    fn metadata(&mut self, _: File, _: Links) -> Result<Metadata, FileError> {
        let mut metadata = Metadata::new(FileKind::Regular);
        (metadata.mode, metadata.owner) = (self.mode, self.identity());
        Ok(metadata)
    }

    fn access(&mut self, _: File, _: Access) -> Result<(), FileError> {
        Err(FileError::ReadOnly)
    }

    fn identity(&mut self) -> Identity {
        Identity { user: 7, group: 7 }
    }
}

#[test]
fn only_solaris_calls_a_file_on_a_read_only_mount_writable() {
    let writable = |dialect, mode| Engine::new(&mut ReadOnlyMount { mode }, dialect).test(&[b"-w", b"f"]);
    assert_eq!(writable(Dialect::Bash, 0o644), Outcome::False);
    assert_eq!(writable(Dialect::Solaris, 0o644), Outcome::True);
    assert_eq!(writable(Dialect::Solaris, 0o466), Outcome::False);
}

#[test]
fn a_host_with_only_metadata_has_plain_defaults() {
    let mut board = embedded::Board { images: &[], console: Vec::new() };
    let mut engine = Engine::new(&mut board, Dialect::default());
    assert_eq!(engine.double_bracket(&[b"a", b"<", b"b", b"&&", b"2", b"-gt", b"1"]), Outcome::True);
    assert_eq!(engine.test(&[b"-v", b"HOME"]), Outcome::False);
    assert_eq!(engine.test(&[b"a", b"=~", b"a"]), Outcome::Error);
}
