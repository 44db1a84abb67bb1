//! Makes the hardened build's relocated constants read-only. musl does that only for dynamic programs.

#[cfg(target_pointer_width = "32")]
use libc::Elf32_Phdr as Header;
#[cfg(target_pointer_width = "64")]
use libc::Elf64_Phdr as Header;

#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = protect;

extern "C" fn protect() {
    // SAFETY: `getauxval` takes any key.
    let ask = |key| unsafe { libc::getauxval(key) } as usize;
    let table = ask(libc::AT_PHDR);
    // SAFETY: the kernel says where it mapped this program's headers, and how many there are.
    let headers = unsafe { core::slice::from_raw_parts(table as *const Header, ask(libc::AT_PHNUM)) };
    let find = |kind| headers.iter().find(|header| header.p_type == kind);
    let (Some(own), Some(constants)) = (find(libc::PT_PHDR), find(libc::PT_GNU_RELRO)) else { return };
    let address = table - own.p_vaddr as usize + constants.p_vaddr as usize;
    let page = !(ask(libc::AT_PAGESZ) - 1);
    let (start, end) = (address & page, (address + constants.p_memsz as usize) & page);
    // SAFETY: the linker gives these pages to data that only the relocation writes, and that is over.
    _ = unsafe { super::system!(SYS_mprotect, start, end - start, libc::PROT_READ) };
}
