//! How much memory the system will give this process. This needs the `system-memory` feature.

use std::path::Path;

/// Address space for code, stacks and the allocator's reserves, where the system does not say what is in use.
const ADDRESS_SPACE_OVERHEAD: u64 = 64 << 20;

/// The bytes that work may safely take: three quarters of what is free, both on the machine and within each control
/// group that this process is in, and no more than half of what `ulimit -v` and `ulimit -d` leave.
pub fn usable_memory() -> u64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let on_machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    let free = on_machine.into_iter().chain(free_in_control_groups(Path::new("/"))).min();
    free_address_space()
        .map(|bytes| bytes / 2)
        .into_iter()
        .fold(free.map_or(4 << 30, |bytes| bytes / 4 * 3), u64::min)
}

/// The least room in this process's control groups and their ancestors, as Slurm, systemd and containers set them.
fn free_in_control_groups(root: &Path) -> Option<u64> {
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let mut least = None;
    for line in groups.lines() {
        let (mount, limits, in_use, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("", &["memory.max", "memory.high"][..], "anon ", group),
            [_, kinds, group] if kinds.split(',').any(|kind| kind == "memory") => {
                ("memory", &["memory.limit_in_bytes"][..], "total_rss ", group)
            }
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = root.join("sys/fs/cgroup").join(mount).join(group);
            // Cached files count against the limit too, but give way.
            let used = number_after(in_use, &folder.join("memory.stat")).unwrap_or(0);
            let free = limits
                .iter()
                .filter_map(|file| Some(number_after("", &folder.join(file))?.saturating_sub(used)));
            least = free.chain(least).min();
        }
    }
    least
}

fn free_address_space() -> Option<u64> {
    #[cfg(unix)]
    let limits =
        [(rlimit::Resource::AS, "VmSize:"), (rlimit::Resource::DATA, "VmData:")].map(|(resource, key)| {
            resource.get_soft().ok().filter(|&bytes| bytes != rlimit::INFINITY).zip(Some(key))
        });
    #[cfg(not(unix))]
    let limits: [Option<(u64, &str)>; 0] = [];
    let in_use = |key| {
        number_after(key, Path::new("/proc/self/status")).map_or(ADDRESS_SPACE_OVERHEAD, |kib| kib << 10)
    };
    limits.into_iter().flatten().map(|(limit, key)| limit.saturating_sub(in_use(key))).min()
}

/// The number on the first line of a file that starts with `key`.
fn number_after(key: &str, file: &Path) -> Option<u64> {
    std::fs::read_to_string(file)
        .ok()?
        .lines()
        .find_map(|line| line.strip_prefix(key))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn free_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        free_in_control_groups(root.path())
    }

    #[test]
    fn the_tightest_of_the_own_group_and_its_ancestors_counts() {
        let slurm = [
            ("proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            ("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "5000\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.stat", "anon_thp 9\nanon 1200\nfile 3000\n"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "10\n"),
            ("sys/fs/cgroup/memory.max", "90000\n"),
        ];
        assert_eq!(free_with(&slurm), Some(3800));
        assert_eq!(free_with(&slurm[..2]), None);
        let first_version = [
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/user.slice/run\n"),
            ("sys/fs/cgroup/memory/user.slice/run/memory.limit_in_bytes", "700\n"),
            ("sys/fs/cgroup/memory/user.slice/run/memory.stat", "rss 5\ntotal_rss 100\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
        ];
        assert_eq!(free_with(&first_version), Some(600));
    }
}
