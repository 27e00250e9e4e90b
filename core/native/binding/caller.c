#include "caller.h"

#include <time.h>

/* Between two questions to Python. Winning the GIL back from a busy thread takes 5 ms. */
#define ASKING_SECONDS 0.02

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Run the handlers of pending signals, and then ask. An exception from either is a stop too. */
static bool ask_python(PyObject *says_stop) {
    if (PyErr_CheckSignals() < 0)
        return true;
    if (says_stop == Py_None)
        return false;
    PyObject *answer = PyObject_CallNoArgs(says_stop);
    const bool stop = !answer || PyObject_IsTrue(answer) != 0;
    Py_XDECREF(answer);
    return stop;
}

static bool ask_when_due(struct caller *caller) {
    struct python_caller *python = (struct python_caller *)caller;
    if (seconds_now() < python->ask_at)
        return false;
    if (python->thread)
        PyEval_RestoreThread(python->thread);
    const bool stop = ask_python(python->says_stop);
    if (python->thread)
        python->thread = PyEval_SaveThread();
    python->ask_at = seconds_now() + ASKING_SECONDS;
    return stop;
}

struct python_caller new_caller(PyObject *says_stop) {
    return (struct python_caller){
        .caller = {ask_when_due},
        .says_stop = says_stop,
        .ask_at = seconds_now() + ASKING_SECONDS,
    };
}
