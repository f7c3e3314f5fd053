#!/usr/bin/env bash
# Start a one-node Slurm cluster on loopback, run the quick config through it and without it, and
# compare the scores. Needs root, Debian's slurm-wlm and munge, and `pip install '.[slurm]'`.
# Config and state live in a temporary folder, and whatever this starts is stopped at the end.
set -euo pipefail
santafe=$(realpath "$(command -v "${SANTAFE:-santafe}")")
config=${1:-quick}
work=$(mktemp -d)
started=()
stop() {
    scancel --user "$(id -un)" 2> /dev/null || true
    kill "${started[@]}" 2> /dev/null || true
    wait
    rm -rf "$work"
}
export SLURM_CONF=$work/slurm.conf
trap stop EXIT

chmod 755 "$work"
mkdir "$work"/{state,spool,bin}
# The executor clears SLURM_* inside a job. Without its config, srun would search DNS for one.
printf '#!/bin/sh\nSLURM_CONF=%q exec %q "$@"\n' "$SLURM_CONF" "$(command -v srun)" > "$work/bin/srun"
chmod +x "$work/bin/srun"
PATH=$work/bin:$PATH
(umask 077 && head -c 1024 /dev/urandom > "$work/munge.key")
host=$(hostname -s)
cat > "$SLURM_CONF" << END
ClusterName=check
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=64000
PartitionName=all Nodes=ALL Default=YES State=UP
END

munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munged.pid" --seed-file "$work/munged.seed" 2> "$work/munged.log" &
started+=($!)
sleep 1
slurmctld -D &> "$work/slurmctld.log" &
started+=($!)
slurmd -D &> "$work/slurmd.log" &
started+=($!)
for _ in {1..30}; do
    [ "$(sinfo --noheader --format %T 2> /dev/null)" = idle ] && break
    sleep 1
done
if [ "$(sinfo --noheader --format %T)" != idle ]; then
    tail "$work"/*.log
    exit 1
fi

"$santafe" run --configfile "$config" --directory "$work/cluster" --profile slurm \
    --slurm-no-account --slurm-status-command squeue --slurm-init-seconds-before-status-checks 2 \
    --seconds-between-status-checks 2 || {
    find "$work" -name '*.log' -path '*slurm_logs*' -exec tail -n 20 {} +
    exit 1
}
echo "Slurm ran $(squeue --noheader --states COMPLETED | wc -l) jobs."
"$santafe" run --configfile "$config" --directory "$work/local"

cd "$work/local"
# The two that are left out hold CPU times.
find . -name '*.csv' ! -name jobs.csv ! -name overall.csv ! -path '*/downloads/*' -print0 |
    xargs -0 -I {} cmp {} ../cluster/{}
echo "The cluster's scores and tables equal the local ones."
