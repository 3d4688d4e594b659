"""Every safety rule, once. `decide` judges an action and `evolve` applies what follows."""
