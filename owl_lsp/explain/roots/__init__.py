"""Root and derived unsatisfiable entities."""
