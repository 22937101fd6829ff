//! Tables inside a program.

/// Embeds a table file in the program, aligned, and opens it: a `Result<Table<'static>, Error>`.
///
/// The path is as for [`include_bytes!`]: relative to the source file, or made with `concat!` and
/// `env!`. The table stays in read-only memory. Each use embeds it again, and each evaluation checks
/// the index, so wrap it in one function and keep the result.
#[macro_export]
macro_rules! include_table {
    ($path:expr $(,)?) => {{
        #[repr(C, align(8))]
        struct Aligned<Bytes: ?::core::marker::Sized>(Bytes);
        static TABLE: &Aligned<[u8]> = &Aligned(*::core::include_bytes!($path));
        $crate::Table::from_bytes(&TABLE.0)
    }};
}
