/* twoheads_core._native. Its functions are documented in _native.pyi. */
#include "arrays.h"

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "twoheads_core._native"};
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddFunctions(module, scoring_methods) < 0 ||
                   PyModule_AddFunctions(module, search_methods) < 0 ||
                   PyModule_AddFunctions(module, line_methods) < 0 ||
                   PyModule_AddFunctions(module, bid_methods) < 0 ||
                   PyModule_AddFunctions(module, packing_methods) < 0 ||
                   PyModule_AddFunctions(module, float_row_methods) < 0 || add_tally(module) < 0))
        Py_CLEAR(module);
    return module;
}
