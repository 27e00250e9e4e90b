#!/bin/sh
#SBATCH --job-name=twoheads
#SBATCH --array=1-20
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00

if [ -z "$TWOHEADS_BROKER" ] && [ -f .twoheads/cluster.env ]; then
    . .twoheads/cluster.env
    export TWOHEADS_BROKER
fi
exec twoheads worker \
    --workers "$SLURM_CPUS_PER_TASK" \
    --name "job-$SLURM_ARRAY_JOB_ID-$SLURM_ARRAY_TASK_ID@$(uname -n)" \
    --exit-when-idle 120 \
    --exit-when-orphaned 120 \
    --log-level warning \
    "$@"
