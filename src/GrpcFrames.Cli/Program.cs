using System.CommandLine;

return await new RootCommand("Moves coordinates between terrestrial reference frames.").Parse(args).InvokeAsync();
