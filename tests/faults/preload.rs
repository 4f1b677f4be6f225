//! A library to preload, under which file systems fail as shared ones do. `FAULT` says how:
//!
//! - `no-locks`: every lock is refused;
//! - `nfs-locks`: an exclusive lock is refused on a file that is open for reading only;
//! - `close` or `fsync`: that call finds the quota exceeded, for any file open for writing.

use std::ffi::{CStr, c_char, c_void};

const EBADF: i32 = 9;
const ENOLCK: i32 = 37;
const EDQUOT: i32 = 122;
const LOCK_EX: i32 = 2;
const F_GETFL: i32 = 3;
const O_ACCMODE: i32 = 3;
const O_RDONLY: i32 = 0;
const RTLD_NEXT: *mut c_void = -1isize as _;

unsafe extern "C" {
    safe fn __errno_location() -> *mut i32;
    fn fcntl(descriptor: i32, command: i32, ...) -> i32;
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
}

#[unsafe(no_mangle)]
extern "C" fn flock(descriptor: i32, operation: i32) -> i32 {
    if is_on("no-locks") {
        return fail(ENOLCK);
    }
    if is_on("nfs-locks") && operation & LOCK_EX != 0 && access(descriptor) == O_RDONLY {
        return fail(EBADF);
    }
    // SAFETY: this is the type of `flock`.
    unsafe { real::<extern "C" fn(i32, i32) -> i32>(c"flock")(descriptor, operation) }
}

#[unsafe(no_mangle)]
extern "C" fn close(descriptor: i32) -> i32 {
    exceed_quota(c"close", descriptor)
}

#[unsafe(no_mangle)]
extern "C" fn fsync(descriptor: i32) -> i32 {
    exceed_quota(c"fsync", descriptor)
}

fn exceed_quota(call: &CStr, descriptor: i32) -> i32 {
    let fails = is_on(call.to_str().unwrap())
        && access(descriptor) != O_RDONLY
        && std::fs::metadata(format!("/proc/self/fd/{descriptor}")).is_ok_and(|it| it.is_file());
    // SAFETY: this is the type of `close` and of `fsync`.
    let result = unsafe { real::<extern "C" fn(i32) -> i32>(call)(descriptor) };
    if fails { fail(EDQUOT) } else { result }
}

fn is_on(fault: &str) -> bool {
    std::env::var("FAULT").is_ok_and(|chosen| chosen == fault)
}

fn access(descriptor: i32) -> i32 {
    // SAFETY: this command takes no further argument, and only reads.
    unsafe { fcntl(descriptor, F_GETFL) & O_ACCMODE }
}

fn fail(errno: i32) -> i32 {
    // SAFETY: the C library gives every thread an `errno` that it may write.
    unsafe { *__errno_location() = errno };
    -1
}

/// The C library's own function of this name, whose type must be `F`.
unsafe fn real<F>(name: &CStr) -> F {
    unsafe { std::mem::transmute_copy(&dlsym(RTLD_NEXT, name.as_ptr())) }
}
