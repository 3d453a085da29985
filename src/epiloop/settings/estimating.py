"""The options of every command that reads data and runs the filter over it."""

from epiloop.settings.model import GenerationSettings, ModelSettings
from epiloop.settings.reading import ReadingSettings


class EstimatingSettings(GenerationSettings, ModelSettings, ReadingSettings):
    """A command that adds to these lists them last among its bases, so that --help has them first."""
