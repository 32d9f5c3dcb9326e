//! Start-up, output and measurements on the Cortex-M3.

use core::fmt::{Display, Write};
use core::mem::MaybeUninit;
use core::panic::PanicInfo;

use cortex_m_rt::{ExceptionFrame, STACK_PAINT_VALUE, entry, exception};
use cortex_m_semihosting::{debug, heprintln, hio};

use crate::{Failure, WORKSPACE_BYTES};

// Addresses from the linker script.
unsafe extern "C" {
    static __sidata: u32;
    static __sdata: u32;
    static __edata: u32;
    static _stack_end: u32;
    static _stack_start: u32;
}

#[entry]
fn main() -> ! {
    // `entry` turns this into a `&'static mut`.
    static mut BYTES: [MaybeUninit<u8>; WORKSPACE_BYTES] = [MaybeUninit::uninit(); WORKSPACE_BYTES];

    match run_and_measure(BYTES) {
        Ok(()) => exit(debug::EXIT_SUCCESS),
        Err(failure) => fail(&failure),
    }
}

fn run_and_measure(bytes: &mut [MaybeUninit<u8>]) -> Result<(), Failure> {
    let mut out = hio::hstdout().map_err(|()| Failure::Output)?;
    crate::run(bytes, &mut out)?;
    writeln!(out, "# peak stack: {} bytes", peak_stack())?;
    Ok(writeln!(out, "# flash: {} bytes", flash_size())?)
}

/// Start-up paints the stack, so the lowest word that has changed shows how deep it has been.
fn peak_stack() -> usize {
    let (bottom, top) = ((&raw const _stack_end).addr(), (&raw const _stack_start).addr());
    let is_painted = |&address: &usize| {
        // SAFETY: the address is aligned and in RAM, and no interrupt is enabled.
        unsafe { (address as *const u32).read_volatile() == STACK_PAINT_VALUE }
    };
    let untouched = 4 * (bottom..top).step_by(4).take_while(is_painted).count();
    if untouched == 0 {
        fail(&"the stack ran into the workspace");
    }
    top - bottom - untouched
}

/// Flash starts at address 0, and ends with the first values of the statics.
fn flash_size() -> usize {
    (&raw const __sidata).addr() + (&raw const __edata).addr() - (&raw const __sdata).addr()
}

/// Leaving the message unread lets the linker drop the text and the place of every check.
#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    fail(&"a panic; the same program on the host prints its message")
}

fn fail(cause: &dyn Display) -> ! {
    heprintln!("failed: {}", cause);
    exit(debug::EXIT_FAILURE)
}

#[exception]
unsafe fn HardFault(frame: &ExceptionFrame) -> ! {
    fail(&format_args!("hard fault at {:#x}", frame.pc()))
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
