//! How much memory the system will give this process. This needs the `system-memory` feature.

use std::path::Path;

/// The address space assumed to be taken by code, stacks and the allocator's reserves, if the system does not say what
/// is in use.
const ADDRESS_SPACE_OVERHEAD: u64 = 64 << 20;

/// The memory assumed to be usable, if the system does not say what is free.
const ASSUMED_USABLE: u64 = 4 << 30;

/// The bytes that work may safely take: three quarters of what is free on the machine, within each control group that
/// this process is in, and within its Slurm job, and no more than half of what `ulimit -v` and `ulimit -d` leave.
///
/// The machine is taken to have at least an eighth of its memory free, since the system can reclaim its caches.
pub fn usable_memory() -> u64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let free = [
        free_on_machine(system.available_memory(), system.total_memory()),
        free_in_control_groups(Path::new("/")),
        granted_by_slurm(|name| std::env::var(name).ok()),
    ];
    let usable = free.into_iter().flatten().min().map_or(ASSUMED_USABLE, |bytes| bytes / 4 * 3);
    free_address_space().map_or(usable, |bytes| usable.min(bytes / 2))
}

/// The free memory, but at least an eighth of the total. Some systems report almost nothing available, which would stop
/// every search.
fn free_on_machine(available: u64, total: u64) -> Option<u64> {
    Some(available.max(total / 8)).filter(|&bytes| bytes > 0)
}

/// Where Slurm uses no control groups for memory, only these variables state the limit, in MiB. 0 is no limit.
fn granted_by_slurm(variable: impl Fn(&str) -> Option<String>) -> Option<u64> {
    let number = |name| variable(name)?.trim().parse::<u64>().ok().filter(|&number| number > 0);
    let cpus = number("SLURM_CPUS_PER_TASK").or_else(|| number("SLURM_CPUS_ON_NODE")).unwrap_or(1);
    let mebibytes =
        number("SLURM_MEM_PER_NODE").or_else(|| number("SLURM_MEM_PER_CPU")?.checked_mul(cpus))?;
    mebibytes.checked_mul(1 << 20)
}

/// The least free memory under the limits of this process's control groups and their ancestors, as Slurm, systemd and
/// containers set them.
fn free_in_control_groups(root: &Path) -> Option<u64> {
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let mut least = None;
    for line in groups.lines() {
        let (mount, limits, in_use, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("", &["memory.max", "memory.high"][..], ["anon ", "shmem "], group),
            [_, kinds, group] if kinds.split(',').any(|kind| kind == "memory") => {
                ("memory", &["memory.limit_in_bytes"][..], ["total_rss ", "total_shmem "], group)
            }
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = root.join("sys/fs/cgroup").join(mount).join(group);
            // Cached files count against the limit too, but the system can reclaim them, so they are taken as free.
            // Shared memory is listed with the cached files but cannot be reclaimed, so it is taken as used.
            let statistics = folder.join("memory.stat");
            let used =
                in_use.iter().filter_map(|key| number_after(key, &statistics)).fold(0, u64::saturating_add);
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
    fn a_machine_that_reports_almost_nothing_free_still_has_an_eighth() {
        assert_eq!(free_on_machine(4096, 16 << 30), Some(2 << 30));
        assert_eq!(free_on_machine(9 << 30, 16 << 30), Some(9 << 30));
        assert_eq!(free_on_machine(0, 0), None);
    }

    #[test]
    fn slurm_grants_memory_by_the_node_or_by_the_processor() {
        let granted = |variables: &[(&str, &str)]| {
            granted_by_slurm(|name| {
                variables.iter().find(|(key, _)| *key == name).map(|(_, value)| value.to_string())
            })
        };
        assert_eq!(granted(&[("SLURM_MEM_PER_NODE", "2048"), ("SLURM_CPUS_ON_NODE", "4")]), Some(2 << 30));
        assert_eq!(granted(&[("SLURM_MEM_PER_CPU", "512"), ("SLURM_CPUS_ON_NODE", "4")]), Some(2 << 30));
        let one_task_of_two =
            [("SLURM_MEM_PER_CPU", "512"), ("SLURM_CPUS_ON_NODE", "4"), ("SLURM_CPUS_PER_TASK", "2")];
        assert_eq!(granted(&one_task_of_two), Some(1 << 30));
        assert_eq!(granted(&[("SLURM_MEM_PER_NODE", "0")]), None);
        assert_eq!(granted(&[]), None);
    }

    #[test]
    fn the_tightest_of_the_own_group_and_its_ancestors_counts() {
        let slurm = [
            ("proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            ("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "5000\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.stat", "anon_thp 9\nanon 1200\nfile 3000\nshmem 500\n"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "10\n"),
            ("sys/fs/cgroup/memory.max", "90000\n"),
        ];
        assert_eq!(free_with(&slurm), Some(3300));
        assert_eq!(free_with(&slurm[..2]), None);
        let first_version = [
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/user.slice/run\n"),
            ("sys/fs/cgroup/memory/user.slice/run/memory.limit_in_bytes", "700\n"),
            ("sys/fs/cgroup/memory/user.slice/run/memory.stat", "rss 5\ntotal_rss 100\ntotal_shmem 50\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
        ];
        assert_eq!(free_with(&first_version), Some(550));
    }
}
