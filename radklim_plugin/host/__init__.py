"""QGIS's services: tasks, messages, settings, time zones, transformations, features and the network."""
