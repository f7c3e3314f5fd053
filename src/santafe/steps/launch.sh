# Run a step: bash launch.sh PYTHON STEP ...
#
# A worker of the warm process does it if there is one (see pipes.py), and else PYTHON itself.
# This is no Python script because a run starts it over a thousand times.

python=$1
shift

is_served() {
    # A cluster job inherits the variables, but runs in another session and must stay in it.
    [[ -p ${_SANTAFE_WARM_FOLDER-}/idle ]] || return
    read -r _ _ _ _ _ session _ < /proc/$$/stat
    [[ $session == "$_SANTAFE_WARM_SESSION" ]]
}

next_idle_worker() {
    # Opened for reading alone, a pipe would wait for a warm process that has died.
    exec 3<> "$_SANTAFE_WARM_FOLDER/idle" < "$_SANTAFE_WARM_FOLDER/idle" 3>&-
    exec dd bs=8 count=1 2> /dev/null  # One read, so that two jobs never share a name.
}

if is_served && worker=$_SANTAFE_WARM_FOLDER/$(next_idle_worker) && [[ -p $worker.request ]]; then
    exec 3> "$worker.request" 4< "$worker.answer"
    printf '%s\0' $# "$@" >&3
    read -r code <&4
    exit "${code:-1}"
fi
exec "$python" -P -m santafe.steps "$@"
