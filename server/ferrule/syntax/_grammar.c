// Hands the generated parser to py-tree-sitter.
#include <Python.h>

const void *tree_sitter_ferrule(void);

static PyObject *language(PyObject *self, PyObject *unused) {
  return PyCapsule_New((void *)tree_sitter_ferrule(), "tree_sitter.Language", NULL);
}

static PyMethodDef methods[] = {
    {"language", language, METH_NOARGS, "The Ferrule grammar, for tree_sitter.Language."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef module = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "_grammar",
    .m_methods = methods,
};

PyMODINIT_FUNC PyInit__grammar(void) { return PyModuleDef_Init(&module); }
