//! A library to preload, under which every file system refuses locks, as some shared ones do.

const ENOLCK: i32 = 37;

unsafe extern "C" {
    fn __errno_location() -> *mut i32;
}

#[unsafe(no_mangle)]
extern "C" fn flock(_descriptor: i32, _operation: i32) -> i32 {
    // SAFETY: the C library gives every thread an `errno` that it may write.
    unsafe { *__errno_location() = ENOLCK };
    -1
}
