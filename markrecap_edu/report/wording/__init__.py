"""Sentences for what ``decisions`` decided. Nothing here fits a model or chooses one."""
