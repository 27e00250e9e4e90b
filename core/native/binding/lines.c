/* The vectors that a served program writes. Python's own parser would take most of their time. */
#include "arrays.h"

#include <ctype.h>
#include <stdlib.h>

/* Reads into `numbers`, and gives their count; or -1 unless each line has `size` or none. */
static Py_ssize_t read_numbers(const char *text, const char *end, Py_ssize_t size,
                               double *numbers) {
    Py_ssize_t count = 0;
    Py_ssize_t before_line = 0;
    while (text <= end) {
        if (text == end || *text == '\n') {
            if (count > before_line && count != before_line + size)
                return -1;
            before_line = count;
            text++;
        } else if (isspace((unsigned char)*text)) {
            text++;
        } else {
            char *after;
            numbers[count++] = strtod(text, &after); /* bytes always end with a NUL */
            if (after == text || (after < end && !isspace((unsigned char)*after)))
                return -1;
            text = after;
        }
    }
    return count;
}

static PyObject *read_vectors(PyObject *module, PyObject *args) {
    PyObject *bytes;
    Py_ssize_t size;
    if (!PyArg_ParseTuple(args, "Sn", &bytes, &size))
        return NULL;
    const char *text = PyBytes_AsString(bytes);
    const Py_ssize_t length = PyBytes_Size(bytes);
    /* A number takes a character and a space at least. */
    double *numbers = malloc(((size_t)length / 2 + 1) * sizeof *numbers);
    if (!numbers)
        return PyErr_NoMemory();
    const Py_ssize_t count = read_numbers(text, text + length, size, numbers);
    PyObject *result =
        count < 0 ? Py_NewRef(Py_None)
                  : PyBytes_FromStringAndSize((char *)numbers, count * (Py_ssize_t)sizeof *numbers);
    free(numbers);
    return result;
}

PyMethodDef line_methods[] = {
    {"read_vectors", read_vectors, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
