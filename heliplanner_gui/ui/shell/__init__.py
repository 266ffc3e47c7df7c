"""The application round the views: menus, files, planning, messages and help."""
