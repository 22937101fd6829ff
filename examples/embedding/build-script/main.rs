//! Embeds the table that the build script solves from `grid.toml`, and the function that it exports.

include!(concat!(env!("OUT_DIR"), "/phi.rs"));

fn main() -> Result<(), gpsf_runtime::Error> {
    let table = gpsf_runtime::include_table!(concat!(env!("OUT_DIR"), "/table.gpsf"))?;
    println!("{:.12}", table.basis(4, 12.5)?.family(0)?.radial(2)?.eval(0.5));
    println!("{:.6}", phi(0.5));
    Ok(())
}
