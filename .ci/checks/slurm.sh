#!/bin/bash
# A sweep goes through real Slurm daemons, with one task killed and requeued, and gives the files of a single run.
# The daemons live in namespaces of their own: they see only loopback, and end with this script.
set -euo pipefail
if [ "${1-}" != inside ]; then
    NUGET_PACKAGES="$SCRATCH/packages" dotnet tool install Zpdi.Cli --tool-path "$SCRATCH/bin" --source "$PACKAGES" --prerelease
    exec timeout -s KILL 110 unshare --net --uts --pid --fork --kill-child --mount-proc bash "$0" inside
fi

hostname localhost
ip link set lo up
ip addr add 127.0.0.2/8 dev lo
# The folder's name must stay text in the submitted script.
work="$SCRATCH/it's \"100%a\" \$(touch injected)"
mkdir -p "$work" "$SCRATCH"/{state,spool}
cp tests/Cli.Tests/Data/Rail.cs "$work/my \$layout.cs"
cd "$SCRATCH"
trap 'tail -n 20 ./*.log "$work"/cluster/logs/* >&2' ERR

export SLURM_CONF="$SCRATCH/slurm.conf"
cat > "$SLURM_CONF" <<CONF
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$SCRATCH/munge.socket,cred_expire=5
StateSaveLocation=$SCRATCH/state
SlurmdSpoolDir=$SCRATCH/spool
SlurmctldPidFile=$SCRATCH/slurmctld.pid
SlurmdPidFile=$SCRATCH/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=all Nodes=localhost Default=YES State=UP
CONF

await() { until "$@" > /dev/null 2>&1; do sleep 0.2; done; }
node_is_idle() { sinfo -h -o %T | grep -x idle; }
queue_is_empty() { jobs=$(squeue -h) && [ -z "$jobs" ]; }

(umask 077; head -c 128 /dev/urandom > munge.key)
munged --foreground --force --key-file=munge.key --socket="$SCRATCH/munge.socket" --pid-file=munged.pid --seed-file=munge.seed 2> munged.log &
await test -S munge.socket
slurmctld -D > slurmctld.log 2>&1 &
slurmd -D > slurmd.log 2>&1 &
await node_is_idle

cd "$work"
sweep=("$SCRATCH/bin/zpdi" simulate 'my $layout.cs' --channel TDL-B --delay-spread 300ns --snr 10,20 --receivers perfect,zpdi --frames 12000 --seed 7)
array=$("${sweep[@]}" --threads 1 --slurm 3 --out cluster | cut -d' ' -f4)

# Task 1 is killed once it has counted frames, and must carry on from its checkpoint.
await test -e cluster/shard-1/checkpoint.json
task=$(pgrep -f -- '--shard 1/3')
kill -STOP "$task"
test ! -e cluster/shard-1/results.json
scontrol requeue "${array}_1"
kill -KILL "$task" || true
await queue_is_empty
grep -q Resuming cluster/logs/shard-1.log

if "${sweep[@]}" --slurm 5000 --out wide 2> refused; then exit 1; fi
grep -q 'MaxArraySize of 1001' refused

"${sweep[@]}" --out single
cmp single/results.csv cluster/results.csv
cmp single/results.json cluster/results.json
test -z "$(find "$SCRATCH" -name injected)"
