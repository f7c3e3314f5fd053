# Run a step: bash launch.sh PYTHON STEP ...
#
# A worker of the warm process does it if there is one (see pipes.py), and else PYTHON itself.
# This is not a Python script, because a run starts it over a thousand times.

unset TMOUT  # Some servers export it, and `read` would give up after so many seconds.
python=$1
folder=${_SANTAFE_WARM_FOLDER-}
shift

is_served() {
    [[ -n $folder && -p $folder/idle ]] || return
    # A cluster job inherits the variables, but runs in another session and must stay in it.
    read -r _ _ _ _ _ session _ < /proc/$$/stat
    [[ $session == "$_SANTAFE_WARM_SESSION" ]]
}

ask_worker() {
    printf '%s\0' $# "$@" >&3
    read -r code
    exit "${code:-1}"
}

if is_served; then
    # It is opened for writing first, or the opening would wait for a warm process that has died.
    exec 3<> "$folder/idle" 4< "$folder/idle" 3>&-
    while read -r -N 8 name <&4; do  # -N takes a name in one read, so two jobs never share one.
        { ask_worker "$@" 3> "$folder/$name.request" < "$folder/$name.answer"; } 2> /dev/null
    done
    [[ -p $folder/idle ]] || exit 1  # The run has ended.
fi
exec "$python" -P -m santafe.steps "$@"
