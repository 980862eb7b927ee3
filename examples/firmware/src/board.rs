//! Start-up code and a console for qemu's Cortex-M4F. A real board's support crate replaces this.

#![no_std]

use core::arch::asm;
use core::ffi::CStr;

unsafe extern "Rust" {
    /// The program. It returns whether it succeeded.
    safe fn main() -> bool;
}

/// Where the core starts. It uses no floats itself, because the FPU is still off.
#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    const COPROCESSOR_ACCESS: *mut u32 = 0xe000_ed88 as *mut u32;
    // SAFETY: every Cortex-M4 has this register. Bits 20 to 23 grant access to the FPU, and the
    // barriers make that take effect before the next instruction.
    unsafe {
        COPROCESSOR_ACCESS.write_volatile(0b1111 << 20);
        asm!("dsb", "isb");
    }
    exit(main())
}

#[unsafe(no_mangle)]
extern "C" fn fault() -> ! {
    exit(false)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(false)
}

pub fn print(text: &CStr) {
    const WRITE_STRING: usize = 0x04;
    ask_host(WRITE_STRING, text.as_ptr().expose_provenance());
}

fn exit(success: bool) -> ! {
    const EXIT: usize = 0x18;
    const APPLICATION_EXIT: usize = 0x20026;
    const RUN_TIME_ERROR: usize = 0x20023;
    loop {
        ask_host(EXIT, if success { APPLICATION_EXIT } else { RUN_TIME_ERROR });
    }
}

/// Semihosting: a breakpoint that the emulator or debugger serves as a system call.
fn ask_host(operation: usize, argument: usize) {
    // SAFETY: the operations used here only read memory, and leave their result in r0.
    unsafe { asm!("bkpt 0xab", inout("r0") operation => _, in("r1") argument, options(readonly)) };
}
