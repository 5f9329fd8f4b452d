//! What the build scripts may do to the machine.

#[test]
fn root_is_used_for_debian_packages_alone() {
    let script = include_str!("../scripts/lib/tools.sh");
    let uses: Vec<&str> = script.lines().filter(|line| line.contains("as_root ")).collect();
    assert!(!uses.is_empty() && uses.iter().all(|line| line.contains(" apt-get ")), "{uses:?}");
    assert_eq!(script.matches("sudo").count(), 1);
}
