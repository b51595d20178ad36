"""A buffer of what a display should show. It is loaded when a client first makes one."""
