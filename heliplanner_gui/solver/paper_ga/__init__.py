"""The genetic algorithm of Li, Zha, Pan and Xiao, and the baseline they compare it with. See docs/paper.md."""
